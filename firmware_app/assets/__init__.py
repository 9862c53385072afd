"""Internal: fetching, verifying and converting what the manifest lists."""
