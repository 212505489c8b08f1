"""ITU-R P.372: radio noise."""
