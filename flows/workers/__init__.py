"""The processes that carry out jobs on this machine."""
