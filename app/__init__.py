"""Radio circuit prediction by ITU-R's methods, with every step kept as a table."""
