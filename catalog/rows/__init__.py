"""Following a stored row to the rows that it was made from."""
