"""The tables that a study adds with SQL files and lists of its own."""
