# An evening broadcast to Italy, and a fixed link, each with others on or beside its channel.
name: interference
months: 2027-01
# R12 is the smoothed sunspot number. Multiply a published one by 0.6.
r12: 70
hours_utc: [16, 18, 20]
stations:
  woofferton:
    place: 52N19 2W43
    power_kw: 250
    tx_antenna: {type: HR 2/2/0.5, bearing_deg: 130}
  ankara:
    place: 39N29 32E51
    power_kw: 50
    tx_antenna: {type: HR 2/2/0.5, bearing_deg: 325, null_depth_db: 30}
  rabat: {place: 34N01 6W50, power_kw: 20}
  oslo: {place: 59N55 10E45, power_kw: 1}
  madrid: {place: 40N25 3W42, rx_antenna: {type: HR 2/1/0.5, null_depth_db: 20}}
areas:
  italy:
    from: woofferton
    points:
      milan: 45.46N 9.19E
      venice: 45.44N 12.33E
      rome: 41.90N 12.50E
      bari: 41.12N 16.87E
      palermo: 38.12N 13.36E
    frequencies_mhz: [6.1, 7.3]
    bandwidth_hz: 4000
    required_snr_db: 34
    required_sir_db: 17
    service_area_pct: 80
    service_time_pct: 50
    interferers:
      - {from: ankara, frequency_mhz: 7.3}
      - {from: rabat, offset_khz: 5, relative_protection_db: -3}
circuits:
  - from: oslo
    to: madrid
    frequencies_mhz: [7.6, 9.2]
    required_snr_db: 15
    required_sir_db: 10
    interferers:
      - {from: rabat, power_kw: 1}
