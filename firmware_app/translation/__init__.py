"""Internal: match, transfer and judge, for any pair of languages."""
