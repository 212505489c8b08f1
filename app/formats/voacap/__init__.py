"""The files of VOACAP, ICEPAC and REC533."""
