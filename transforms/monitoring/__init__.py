"""Correction by the user's own measurements. It is skywave's own rule, and no ITU method."""
