"""The axes and values of the reference tables."""

from skywave.schemas.declarations import Column
from skywave.schemas.glossary._forms import angle, count, label, ratio

COLUMNS = (
    Column("coefficient", "float64", "Coefficient of the series or polynomial"),
    count("power", "Power of the polynomial's variable"),
    count("time_term", "Term of the series in time", "j"),
    count("place_term", "Term of the series in place", "k"),
    count("latitude_term", "Term of the series in latitude", "j"),
    count("longitude_term", "Term of the series in longitude; 15 is the constant", "m"),
    count("degree", "Degree of the spherical harmonic", "n"),
    count("harmonic_order", "Order of the spherical harmonic", "m"),
    Column("g_gauss", "float64", "Cosine coefficient of the magnetic field", "gauss", "g"),
    Column("h_gauss", "float64", "Sine coefficient of the magnetic field", "gauss", "h"),
    angle("declination_deg", "The Sun's declination in mid-month", "δ", -24, 24),
    Column("equation_of_time_min", "float32", "Equation of time in mid-month", "minutes"),
    label("season", "Local season", "winter", "equinox", "summer"),
    label("hemisphere", "Hemisphere; the equator counts as north", "north", "south"),
    label("r12_band", "Range of R12", "below 50", "50 to 100", "above 100"),
    angle("abs_lat_deg", "Latitude, north or south", "", 0, 90),
    label("noise_curve", "Polynomial: Pz, Px or a decile deviation", "pz", "px", "du", "dl"),
    label("dip_segment", "Side of the break in modified dip", "below", "above"),
    angle("dip_break_deg", "Modified dip at which the curve's segments meet", "", 0, 70),
    Column("long_hop", "bool", "Whether the hop is longer than 2,500 km"),
    count("from_local_hour", "First of three hours of mid-path local time", high=23),
    angle("from_geomagnetic_lat_deg", "Lower edge of the band of geomagnetic latitude", "", 0, 90),
    label("one_zone", "One terminal: beyond 35° N, between, beyond 35° S", "north", "low", "south"),
    label("other_zone", "The other terminal, likewise", "north", "low", "south"),
    Column("high_power", "bool", "Whether the e.i.r.p. exceeds 30 dBW"),
    Column("daytime", "bool", "Whether the Sun is up at the mid-point"),
    Column("high_latitude", "bool", "Whether the path reaches 60° geomagnetic latitude"),
    ratio("up_to_muf_ratio", "Largest f over basic MUF that the row serves", "", 0, 5),
)
