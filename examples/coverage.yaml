# What a 125 W station in Juba covers by day and by night, with one link and an interferer.
name: coverage
months: 2027-01
# R12 is the smoothed sunspot number. Multiply a published one by 0.6.
r12: 70
hours_utc: [0, 6, 10, 18]
frequencies_mhz: [3.2, 4.9, 7.9, 12.2, 17.4]
power: 125 W
emission: SSB
tx_antenna: {type: dipole, height_m: 10}

stations:
  juba: 4.85N 31.60E
  nairobi: 1.29S 36.82E
  addis ababa: 9.03N 38.74E

circuits:
  - {from: juba, to: nairobi}

areas:
  region:
    from: juba
    grid: {south: -10, north: 20, west: 12, east: 52, step_deg: 2}
    required_sir_db: 10
    interferers:
      - {from: addis ababa, frequency_mhz: 7.9}
