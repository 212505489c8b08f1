"""The ways in which ITURHFProp 14.2, the program of ITU-R Study Group 3, differs from `sg3`.

They describe that program, and correct nothing. Each is a switch of the method. Every query here
tests its switches itself, so it also holds for a run in which they are off.
"""
