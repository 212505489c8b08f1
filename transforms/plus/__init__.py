"""The method `sg3-plus`, which is no ITU method: `sg3`, fitted closer to measurements."""
