"""P.1147: sky-wave field strength from 150 to 1,700 kHz."""
