# A skywave study. Try it with `skywave check`, and predict it with `skywave run`.
# A setting at the top holds wherever a station, a circuit or an area gives none of its own.

months: next                 # Or 2027-01, current, [jan, jul], 2027-01..2027-06.
r12: 70                      # The smoothed sunspot number. Multiply a published one by 0.6.
# sunspots: [SN_ms_tot_V2.0.txt, prediML.txt]   # In place of r12: files or URLs to look it up in.
# hours_utc: [0, 6, 12, 18]  # The default is all 24.
# method: sg3                # Or p533-14, p533-9, iturhfprop-14.2, or sg3-plus (not an ITU method).

frequencies_mhz: [4.5, 6.8, 9.2, 12.2, 16.3, 20.5]
bandwidth_hz: 3000
required_snr_db: 10          # In that bandwidth. required_snr_db_hz takes it in 1 Hz.
noise: rural                 # Or city, residential, quiet_rural, or a level: -150 dBW/Hz.

stations:                    # Or the name of a CSV or XLSX file that lists them.
  geneva:
    lat: 46.22               # Or 46.22N, 46N13, or degrees, minutes and seconds.
    lon: 6.14
    power: 1 kW
    # Or inverted_v, HR 4/4/0.5, or an antenna file. The default is isotropic.
    # tx_antenna: {type: dipole, height_m: 10}
  nairobi: {lat: 1.29S, lon: 36.82E, noise: residential}
  helsinki: {place: KP20le}  # A Maidenhead locator.

circuits:                    # Or the name of a CSV or XLSX file that lists them.
  - {from: geneva, to: helsinki}
  - {from: geneva, to: nairobi, power: 10 kW}

# areas:
#   europe:
#     from: geneva
#     grid: {south: 36, north: 68, west: -10, east: 34, step_deg: 4}
