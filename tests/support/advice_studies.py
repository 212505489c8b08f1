"""Studies that reach beyond the method's competence."""

# The MUF is 3 to 8 MHz, yet the BCR on 25 MHz is high all day.
ABOVE_MUF = {
    "name": "abovemuf",
    "months": 1,
    "r12": 20,
    "frequencies_mhz": [6, 9.5, 15, 25],
    "power_kw": 100,
    "noise": "quiet_rural",
    "wanted_reliability_pct": 80,
    "circuits": [{"name": "short", "from": {"lat": 52, "lon": 0}, "to": {"lat": 49, "lon": 2}}],
}
