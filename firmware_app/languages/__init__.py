"""Internal: analysis and generation for each language, behind one protocol."""
