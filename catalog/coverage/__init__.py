"""What can be put on a map, for the report and for geographic information systems."""
