"""Broadcast coordination: who is on the air with whom, and what it costs them."""
