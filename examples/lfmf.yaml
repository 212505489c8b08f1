# Night-time sky wave at LF and MF: circuits, an area, a co-channel station and a separation.
name: lfmf
months: 2027-01
# R12 is the smoothed sunspot number. Multiply a published one by 0.6.
r12: 70
stations:
  droitwich: {lat: 52.30, lon: -2.11, power_kw: 150}
  bari: {lat: 41.10, lon: 16.80, power_kw: 20}
  madrid: {lat: 40.42, lon: -3.70}
  bergen: {lat: 60.39, lon: 5.32}
lfmf:
  method: p1147-0
  circuits:
    - {name: mf-madrid, from: droitwich, to: madrid, frequency_khz: 693, interferers: [bari]}
    - name: lf-bergen
      from: droitwich
      to: bergen
      frequency_khz: 198
      height_wavelengths: 0.14
      rx_sea: {s1_km: 1, s2_km: 700}
  areas:
    - name: west-europe
      from: droitwich
      frequency_khz: 693
      hours_utc: [18, 21, 0]
      grid: {south: 40, north: 60, west: -10, east: 20, step_deg: 2}
  separations:
    - {name: reuse, from: droitwich, frequency_khz: 693, level_dbuv_m: 40, hours_utc: 0}
