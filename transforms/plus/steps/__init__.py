"""Steps: each function or SQL file makes the table that it is named for."""
