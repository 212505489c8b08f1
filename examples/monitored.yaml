# A circuit whose field strength is monitored. The measurements here are made up.
name: monitored
method: sg3-plus
months: 2027-01
# R12 is the smoothed sunspot number. Multiply a published one by 0.6.
r12: 70
frequencies_mhz: [6.1, 9.6]
power_kw: 10
required_snr_db: 20
planning: false

circuits:
  rome: {from: [51.5, -0.1], to: [41.9, 12.5]}

measurements: monitored.csv
