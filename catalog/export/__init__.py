"""Choosing the rows of a run that are to be written out."""
