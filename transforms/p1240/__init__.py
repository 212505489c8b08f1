"""ITU-R P.1240: basic and operational MUFs, and ray paths."""
