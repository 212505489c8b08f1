"""The tables of P.1147."""
