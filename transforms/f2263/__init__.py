"""Report ITU-R F.2263: reliability of adaptive HF links and networks."""
