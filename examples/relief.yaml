# A made-up relief network: a hub with four field offices, and a link to headquarters.
name: relief
months: [2027-01, 2027-04, 2027-07, 2027-10]
# R12 is the smoothed sunspot number. Multiply a published one by 0.6.
r12: [10, 70, 140]
frequencies_mhz: [3.2, 4.0, 4.9, 5.8, 6.9, 7.9, 9.1, 10.4, 12.2, 14.5, 17.4, 20.2]
power: 125 W
emission: SSB
tx_antenna: {type: dipole, height_m: 10}
rx_antenna: {type: dipole, height_m: 10}
planning: false
time_zone: Africa/Juba

stations:
  juba: {lat: 4.85, lon: 31.6, noise: residential}
  bor: {lat: 6.21, lon: 31.56}
  wau: {lat: 7.70, lon: 27.99}
  malakal: {lat: 9.53, lon: 31.66}
  yei: {lat: 4.09, lon: 30.68}
  geneva: {lat: 46.22, lon: 6.14, noise: city}

circuits:
  - {from: juba, to: [bor, wau, malakal, yei, geneva], both_ways: true}

frequency_groups:
  field offices: {stations: [juba, bor, wau, malakal, yei], count: 4}
  headquarters: {stations: [juba, geneva], count: 3}
