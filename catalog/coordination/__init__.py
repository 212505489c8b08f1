"""Questions about a broadcast schedule."""
