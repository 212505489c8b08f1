"""LF and MF sky wave, with P.1147's symbols."""

from skywave.schemas.declarations import Column
from skywave.schemas.glossary._forms import (
    angle,
    count,
    decibels,
    label,
    latitude,
    length,
    longitude,
    loss,
    ratio,
    row_id,
)
from skywave.schemas.glossary.signal import FIELD_UNIT
from skywave.schemas.lfmf_methods import LONGEST_KM, SHORTEST_KM


def _field(name: str, meaning: str, symbol: str = "") -> Column:
    return decibels(f"{name}_dbuv_m", meaning, symbol, FIELD_UNIT)


def _clock(name: str, meaning: str) -> Column:
    return Column(name, "float32", meaning, "h UTC", "", 0, 24)


def _hours(name: str, meaning: str, symbol: str = "") -> Column:
    return Column(name, "float32", meaning, "h", symbol, -48, 48)


COLUMNS = (
    label("lfmf_method", "Name of the LF/MF method"),
    label("field_model", "The generation of IGRF, and the library that gave it"),
    row_id("lfmf_circuit_id", "an LF/MF circuit"),
    row_id("lfmf_night_id", "an LF/MF circuit in one epoch"),
    row_id("lfmf_prediction_id", "an LF/MF prediction: one circuit, epoch and hour"),
    row_id("lfmf_radial_id", "a direction in which a separation is sought"),
    Column(
        "lfmf_interferer_id",
        "int64",
        "The LF/MF circuit from a co-channel transmitter to the same receiver",
        low=0,
        same_as="lfmf_circuit_id",
    ),
    Column(
        "lfmf_interferer_night_id",
        "int64",
        "That circuit in the same epoch",
        low=0,
        same_as="lfmf_night_id",
    ),
    Column("frequency_khz", "float64", "Working frequency", "kHz", "f", 150, 1700),
    label("given_layer", "Reflecting layer, where the study fixes it", "E", "F"),
    ratio("height_wavelengths", "Electrical height of the mast", "h/λ", 0, 1),
    decibels("given_gv_db", "GV as the study gives it, at the path's length", "GV"),
    decibels("given_f_gv_db", "The same, at the elevation of a hop by the F layer", "GV"),
    decibels("gh_db", "Antenna gain from horizontal directivity, along the path", "GH"),
    label("terminal", "End of the path", "tx", "rx"),
    length("s1_km", "From the terminal to the sea", "s1"),
    length("s2_km", "From the terminal to the next land", "s2"),
    ratio("land_share", "Share of land between s2 and r2", "α", 0, 1),
    loss("given_g0_db", "G0 as the study gives it", "G0"),
    count("corner", "Place of a corner in an outline", high=1_000_000),
    _field("level", "Field strength that is not to be exceeded"),
    label("lfmf_band", "LF up to 300 kHz, and MF above", "LF", "MF"),
    angle("mid_geomagnetic_lat_deg", "Geomagnetic latitude of the mid-point", "Φ", -90, 90),
    label(
        "out_of_range",
        "Why the method gives no result for the path",
        f"shorter than {SHORTEST_KM} km",
        f"longer than {LONGEST_KM:,} km",
    ),
    count("path_section", "The whole path, or one half of it, from 1 at the transmitter", high=2),
    Column("in_europe", "bool", "Whether the section's middle lies within `lfmf_europe`"),
    latitude("sunset_lat", "Latitude of the point S, whose sunset counts"),
    longitude("sunset_lon", "Longitude of that point"),
    latitude("sunrise_lat", "Latitude of the point whose sunrise counts"),
    longitude("sunrise_lon", "Longitude of that point"),
    _clock("sunset_utc", "Sunset on the 15th; null where there is none"),
    _clock("sunrise_utc", "Sunrise on the 15th; null where there is none"),
    _hours("night_h", "From that sunset to that sunrise; negative if the path is never all dark"),
    _clock("reference_time_utc", "Six hours after sunset"),
    Column(
        "penetration_khz", "float32", "Highest frequency that E reflects", "kHz", "foE sec i", 0
    ),
    label("reflecting_layer", "Layer that reflects the LF/MF wave", "E", "F"),
    length("slant_distance_km", "Slant propagation distance", "p"),
    decibels("radiated_power_db", "Radiated power over 1 kW", "P"),
    decibels("gv_db", "Antenna gain from vertical directivity", "GV"),
    Column("gv_is_stand_in", "bool", "Whether GV comes from the stand-in for Fig. 1"),
    decibels("cymomotive_force_db", "Cymomotive force over 300 V", "V"),
    loss("g0_db", "Sea gain of a terminal on an open coast", "G0"),
    Column("g0_is_stand_in", "bool", "Whether G0 comes from the stand-in for Fig. 2"),
    length("r1_km", "Furthest from the sea that a terminal gains", "r1"),
    length("r2_km", "Furthest that the next land matters", "r2"),
    loss("c1_db", "Correction for the distance to the sea", "c1"),
    loss("c2_db", "Correction for channels and islands", "c2"),
    loss("terminal_sea_gain_db", "Sea gain of one terminal", "GS"),
    Column("field_epoch", "float64", "Date of the magnetic field", "year", "", 1900, 2200),
    Column("field_epoch_held", "bool", "Whether the month lies beyond IGRF, whose end is taken"),
    angle("ground_dip_deg", "Magnetic dip at the ground", "I", -90, 90),
    angle("magnetic_declination_deg", "Magnetic north, east of true north", "", -180, 180),
    angle("from_magnetic_east_deg", "Path's angle from the magnetic east–west line", "θ", -90, 90),
    decibels("terminal_lp_db", "Excess polarisation coupling loss of one terminal", "Lp"),
    ratio("loss_coefficient", "Basic loss coefficient; of a path, its sections' mean", "k", 0, 30),
    ratio("solar_factor", "Solar-activity factor; 0 where there is no such loss", "b", 0, 15),
    decibels("constant_db", "The constant of the field-strength equation", "A"),
    loss("sea_gain_db", "Sea gain of both terminals", "GS"),
    decibels("lp_db", "Excess polarisation coupling loss of both terminals", "Lp"),
    loss("spreading_db", "Loss by spreading over the slant distance", "20 log p"),
    loss("la_db", "Loss by absorption and related effects", "La"),
    loss("lr_db", "Solar-activity loss", "Lr"),
    _field("e0_300v", "Annual median field strength for 300 V at the reference time", "E0"),
    _field("reference_field_strength", "Annual median field strength at the reference time"),
    loss("excess10_db", "Field strength exceeded 10 % of the time, over the median", "Δ", 10),
    loss("excess1_db", "Field strength exceeded 1 % of the time, over the median", "", 15),
    _field("midday_field_strength", "Annual median field strength at midday, at MF"),
    _field("midday_field_strength10", "Midday field strength on 10 % of days, at MF"),
    _field("winter_midday_field_strength", "Midday field strength in winter months, at MF"),
    _field("lowest_midday_field_strength", "Low end of the range at midday, at LF"),
    _field("highest_midday_field_strength", "High end of the range at midday, at LF"),
    _hours("after_sunset_h", "Time after sunset", "t"),
    _hours("after_sunrise_h", "Time after sunrise", "t"),
    loss("lt_db", "Hourly loss; 30 dB is the limit that holds by day", "Lt", 30),
    _field("field_strength10", "Field strength exceeded 10 % of the time; null by day"),
    _field("field_strength1", "Field strength exceeded 1 % of the time; null by day"),
    label("cautions", "Why the result needs care; null if it does not"),
    label("stand_ins", "The figures of P.1147 for which a stand-in was used; null if none"),
    label("interfering_circuit", "Name of the circuit from the co-channel transmitter"),
    _field("interfering_field_strength", "Interferer's median field strength at night"),
    decibels("wanted_to_interferer_db", "Wanted over one interferer, both medians", ""),
    decibels("wanted_to_interferer10_db", "The same, with the interferer's 10 % value", ""),
    decibels("wanted_to_interference_db", "Wanted over the power sum of all interferers", ""),
    decibels("wanted_to_interference10_db", "The same, with the interferers' 10 % values", ""),
    length("separation_km", "Distance beyond which the sky wave stays below the level", ""),
    label(
        "no_separation_because",
        "Why there is no such distance",
        "below the level at every distance",
        "above the level at the method's greatest distance",
    ),
)
