# The four-station network of Report ITU-R F.2263, with the parameters of its Annex 1.
name: canada
method: p533-9
months: [1, 3, 5, 7, 9, 11]
# R12 is the smoothed sunspot number. Multiply a published one by 0.6.
r12: [10, 60, 120]
hours_utc: [1, 4, 7, 10, 13, 16, 19, 22]
frequencies_mhz: [3.1, 4.5, 5.4, 6.9, 8.5, 10.5, 12.5, 14.9, 17.4, 20.5, 24.0]
power_kw: 0.4
noise: -156 dBW/Hz
min_elevation_deg: 3

grades:
  9600 bit/s: {required_snr_db_hz: 67}
  8000 bit/s: {required_snr_db_hz: 63}
  6400 bit/s: {required_snr_db_hz: 59}

# The sizes are those of NTIA's sample antennas 23 and 5. Both point along each link.
tx_antenna: &antennas
  - type: dipole
    to_mhz: 6
    length_wavelengths: 0.5
    height_wavelengths: 0.25
    ground: &poor {conductivity_s_per_m: 0.001, permittivity: 4}
  - type: log_periodic
    from_mhz: 6
    elements: 29
    boom_length_m: 67.1
    shortest_height_m: 7.7
    longest_height_m: 21.6
    shortest_half_length_m: 0.4
    longest_half_length_m: 15.55
    feeder_impedance_ohm: 450
    ground: *poor
rx_antenna: *antennas

stations:
  vancouver: {lat: 49.27, lon: -123.12}
  yellowknife: {lat: 62.45, lon: -114.35}
  winnipeg: {lat: 49.88, lon: -97.15}
  ottawa: {lat: 45.42, lon: -75.70}

circuits:
  link-1: {from: vancouver, to: ottawa}
  link-2: {from: vancouver, to: winnipeg}
  link-3: {from: vancouver, to: yellowknife}
  link-4: {from: yellowknife, to: winnipeg}
  link-5: {from: winnipeg, to: ottawa}

networks:
  vancouver-ottawa:
    from: vancouver
    to: ottawa
    links: [link-1, link-2, link-3, link-4, link-5]
