"""From the study's timetables to the list of predictions."""
