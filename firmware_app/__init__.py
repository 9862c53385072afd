"""Wayword: an offline speech translator."""
