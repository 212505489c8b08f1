# The made-up season with three changes on top of it.
name: season-with-changes
months: 2027-01
# R12 is the smoothed sunspot number. Multiply a published one by 0.6.
r12: 70
schedule:
  requirements: requirements.txt
  sites: sites.txt
  antennas: antennas.txt
  test_points: test_points.txt
  changes:
    - {requirement: 102, channel_khz: 6150}
    - {requirement: 105, power_kw: 25}
    - {add: 110, like: 101, channel_khz: 6155, start_utc: 2000, stop_utc: 2030}
