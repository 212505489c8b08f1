"""ITU-R P.1239: the reference ionosphere."""
