"""The files of ITURHFProp, ITU-R Study Group 3's program."""
