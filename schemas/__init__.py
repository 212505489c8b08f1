"""What things are: the column glossary, the tables, the study and the methods."""
