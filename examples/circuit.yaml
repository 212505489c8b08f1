# One ordinary circuit, with an antenna for each band. It gets its LUF and a frequency plan.
name: circuit
months: 2027-01
# R12 is the smoothed sunspot number. Multiply a published one by 0.6.
r12: 70
frequencies_mhz: [3.2, 4.5, 5.8, 7.6, 9.2, 11.1, 13.5, 16.3, 19.7]
required_snr_db: 15
wanted_reliability_pct: 80
min_elevation_deg: 3

stations:
  lisbon:
    lat: 38.72
    lon: -9.14
    power_kw: 1
    tx_antenna:
      - {type: dipole, height_m: 20, to_mhz: 8, gain_db: -1}
      - {type: dipole, height_m: 12, from_mhz: 8, to_mhz: 22, bearing_deg: 270, gain_db: -1.5}
  ponta-delgada:
    lat: 37.74
    lon: -25.67
    noise: quiet_rural
    rx_antenna: {type: monopole, height_m: 6}

circuits:
  - {name: azores, from: lisbon, to: ponta-delgada}
