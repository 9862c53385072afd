"""Data that ships with the package: the manifest of fetched files and the phrasebook."""
