"""ITU-R P.533: the performance of HF circuits. Equation numbers are those of P.533-9."""
