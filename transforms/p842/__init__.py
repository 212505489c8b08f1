"""ITU-R P.842: reliability and compatibility."""
