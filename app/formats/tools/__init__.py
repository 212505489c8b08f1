"""Other programs' input files, as the studies that they amount to."""
