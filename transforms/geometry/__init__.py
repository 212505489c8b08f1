"""Great circles, mirrored rays and the Sun."""
