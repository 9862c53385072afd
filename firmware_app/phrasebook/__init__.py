"""Internal: the phrasebook's source format, compiler and index."""
