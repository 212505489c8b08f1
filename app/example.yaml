# Three circuits from England, and that transmitter's coverage of Europe.
name: example
months: [2027-01]
# R12 is the smoothed sunspot number. Multiply a published one by 0.6.
r12: 70
frequencies_mhz: [3.95, 6.1, 7.3, 9.6, 11.8, 15.4, 17.7, 21.6]
bandwidth_hz: 3000
required_snr_db: 20
wanted_reliability_pct: 70
noise: rural

stations:
  woofferton: {lat: 52.31, lon: -2.72, power_kw: 10}
  rome: {lat: 41.90, lon: 12.50, noise: residential}
  ottawa: {lat: 45.42, lon: -75.70}
  cape-town: {lat: -33.92, lon: 18.42}

circuits:
  - {name: rome, from: woofferton, to: rome}
  - {name: ottawa, from: woofferton, to: ottawa, power_kw: 100}
  - {name: cape-town, from: woofferton, to: cape-town, power_kw: 250}

areas:
  europe:
    from: woofferton
    grid: {south: 36, north: 68, west: -10, east: 34, step_deg: 4}
