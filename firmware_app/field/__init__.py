"""Internal: measuring the translator on real utterances."""
