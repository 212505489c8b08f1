# A data modem on two circuits from Dakar. The one to Recife crosses the magnetic equator.
name: digital
months: 2027-03
# R12 is the smoothed sunspot number. Multiply a published one by 0.6.
r12: 90
frequencies_mhz: [5.4, 8.1, 12.2, 16.3, 22.4]
power_kw: 5
grades:
  2400 bit/s: {required_snr_db: 14}
  600 bit/s: {required_snr_db: 7}

digital:
  # P.533 §10.2
  amplitude_ratio_db: 15
  time_window_ms: 1
  frequency_window_hz: 4
  # P.842 §9
  max_time_spread_ms: 2
  max_frequency_spread_hz: 1
  # F.2263 §5.7
  bit_error_ratio: 0.00001
  frame_bits: 2400

stations:
  dakar: {lat: 14.72, lon: -17.47}
  recife: {lat: -8.05, lon: -34.90}
  las-palmas: {lat: 28.12, lon: -15.43}

circuits:
  - {name: recife, from: dakar, to: recife}
  - {name: las-palmas, from: dakar, to: las-palmas}
