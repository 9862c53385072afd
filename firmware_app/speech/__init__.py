"""Internal: the speech gate, recognizers and voices."""
