"""Internal: the command line, a module per command."""
