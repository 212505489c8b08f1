"""A broadcast schedule as work to be done, and the search for better channels."""
