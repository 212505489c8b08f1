"""Bytes on disk: validated Parquet parts, content keys and manifests."""
