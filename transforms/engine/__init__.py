"""The graph of steps: finding, checking and running them."""
