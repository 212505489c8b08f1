"""The steps of broadcast coordination."""
