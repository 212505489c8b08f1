"""Turns answers into text for a terminal or a note."""
