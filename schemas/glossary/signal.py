"""Losses, gains and the strength of the signal."""

from skywave.schemas.declarations import Column
from skywave.schemas.glossary._forms import decibels, label, loss, ratio

FIELD_UNIT = "dB(µV/m)"
SCREENED = "screened by the E layer"
TOO_LOW = "below the minimum take-off angle"

COLUMNS = (
    Column("counted", "bool", "Whether the mode adds to the field strength"),
    label("left_out_because", "Why the mode does not count", SCREENED, TOO_LOW),
    ratio("noon_absorption_factor", "Absorption factor at noon and R12 = 0", "ATnoon", 0, 500),
    ratio("absorption_exponent", "Diurnal absorption exponent", "p", 0, 2),
    ratio("absorption_factor", "ATnoon · F(χ) / F(χnoon)", "", 0, 1000),
    decibels("lbf_db", "Free-space loss over the slant range", "Lbf"),
    loss("li_db", "Absorption loss", "Li"),
    loss("lm_db", "Above-the-MUF loss", "Lm", 81),
    loss("lg_db", "Ground-reflection loss", "Lg"),
    loss("lh_db", "Auroral and other signal losses", "Lh", 22),
    loss("lz_db", "Loss not otherwise included", "Lz"),
    decibels("lb_db", "Basic transmission loss of the ray path", "Lb"),
    decibels("tx_gain_dbi", "Gain of the transmitting antenna along the ray", "Gt", "dBi"),
    decibels("rx_gain_dbi", "Gain of the receiving antenna along the ray", "Gr", "dBi"),
    decibels("e0_dbuv_m", "Free-space field strength for 3 MW e.i.r.p.", "E0", FIELD_UNIT),
    decibels("focusing_gain_db", "Gain from focusing at long distances", "Gap"),
    decibels("ly_db", "Loss not otherwise included, on long paths", "Ly"),
    decibels("es_dbuv_m", "Field strength from the sum of the modes", "Es", FIELD_UNIT),
    decibels("el_dbuv_m", "Field strength from the long-path model", "El", FIELD_UNIT),
    decibels("field_strength_dbuv_m", "Median sky-wave field strength", "E", FIELD_UNIT),
    decibels("receiver_power_dbw", "Median available receiver power", "Pr", "dBW"),
)
