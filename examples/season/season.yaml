# A made-up winter schedule. Requirements 101 and 102 collide; 103 and 104 miss each other by a day.
name: season
months: 2027-01
r12: 70
schedule:
  requirements: requirements.txt
  sites: sites.txt
  antennas: antennas.txt
  test_points: test_points.txt
