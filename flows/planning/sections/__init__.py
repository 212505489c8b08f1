"""A module for each section of a study, whose `work(study)` gives its `Work` or None."""
