"""The file `catalog.duckdb`: building it, opening it, and finding runs and tables in it."""
