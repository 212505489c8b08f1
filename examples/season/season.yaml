# A made-up winter schedule. Requirements 101 and 102 collide; 103 and 104 miss each other by a day.
name: season
months: 2027-01
# R12 is the smoothed sunspot number. Multiply a published one by 0.6.
r12: 70
schedule:
  requirements: requirements.txt
  sites: sites.txt
  antennas: antennas.txt
  test_points: test_points.txt
