"""Internal: Japanese."""
