# Two circuits, with a list and two tables of the analyst's own.
name: targets
months: 2027-01
# R12 is the smoothed sunspot number. Multiply a published one by 0.6.
r12: 70
frequencies_mhz: [4.9, 7.3, 9.6, 15.4]
power_kw: 1
required_snr_db: 10
planning: false

circuits:
  rome: {from: [51.5, -0.1], to: [41.9, 12.5]}
  ottawa: {from: [51.5, -0.1], to: [45.4, -75.7]}

tables: [targets.csv, office_hours.sql, below_target.sql]
