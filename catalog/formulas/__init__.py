"""The definitions read as formulas: as they are written, and with one result's numbers put in."""
