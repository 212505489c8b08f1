"""Frequency plans: the fewest frequencies that serve a circuit through the day."""
