# One transmitter's coverage of the globe: 3.9 million predictions, and half a gigabyte of tables.
name: world
months: 2027-01
# R12 is the smoothed sunspot number. Multiply a published one by 0.6.
r12: 70
frequencies_mhz: [3.95, 4.9, 6.1, 7.3, 9.6, 11.8, 13.7, 15.4, 17.7, 21.6]
required_snr_db: 20

stations:
  woofferton: {lat: 52.31, lon: -2.72, power_kw: 100}

areas:
  world:
    from: woofferton
    grid: {south: -90, north: 90, west: -180, east: 178, step_deg: 2}
