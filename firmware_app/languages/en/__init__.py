"""Internal: English."""
