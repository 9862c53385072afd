"""Internal: French."""
