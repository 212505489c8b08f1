"""The science: a subpackage for each Recommendation, and the graph of steps."""
