"""Each function here makes the same table as the definition of its name, and sooner."""
