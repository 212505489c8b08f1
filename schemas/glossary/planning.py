"""The LUF, P.1240's MUFs and ray paths, and frequency plans."""

from skywave.schemas.declarations import Column
from skywave.schemas.glossary._forms import (
    angle,
    count,
    decibels,
    frequency,
    label,
    length,
    percentage,
    ratio,
)


def _working_frequency(name: str, meaning: str, symbol: str = "") -> Column:
    return Column(name, "float64", meaning, "MHz", symbol, 2, 30)


COLUMNS = (
    _working_frequency("luf_mhz", "Lowest frequency whose median S/N is enough", "LUF"),
    decibels("snr_at_luf_db", "Median S/N at the LUF", "S/N"),
    decibels("snr_below_luf_db", "Median S/N 0.1 MHz below the LUF", "S/N"),
    decibels("peak_snr_db", "Highest median S/N at any frequency of the scan", "S/N"),
    label(
        "no_luf_because",
        "Why there is no LUF",
        "no frequency reaches the required S/N",
        "no mode counts at any frequency",
        "the antennas share no multiple of 0.1 MHz",
    ),
    Column("ray_height_km", "float32", "Mirror height at this frequency", "km", "hr", 110, 800),
    angle("ray_elevation_deg", "Elevation of the ray mirrored at ray_height_km", "Δ", -90, 90),
    length("ray_length_km", "Virtual slant range of that ray", "p′"),
    Column("delay_ms", "float32", "Time that the mode takes to arrive", "ms", "τ", 0, 200),
    frequency("fof1_mhz", "Critical frequency of the F1 layer", "foF1", 10),
    ratio("e_factor", "E-layer basic MUF over foE", "ME", 0.9, 5.2),
    ratio("f1_factor", "F1-layer basic MUF over foF1", "MF1", 2, 5),
    frequency("e_muf_mhz", "Basic MUF by the E layer", ""),
    frequency("f1_muf_mhz", "Basic MUF by the F1 layer", ""),
    frequency("f2_muf_mhz", "Basic MUF by the F2 layer", ""),
    frequency("f2_o_wave_muf_mhz", "Basic MUF of the ordinary wave by the F2 layer", ""),
    frequency("o_wave_muf_mhz", "Median basic MUF of the ordinary wave by P.1240", ""),
    label("muf_layer", "The layer with the highest basic MUF", "E", "F1", "F2"),
    frequency("p1240_basic_muf_mhz", "Median basic MUF by P.1240", "MUF"),
    frequency("p1240_operational_muf_mhz", "Median operational MUF by P.1240", ""),
    frequency("p1240_owf_mhz", "Optimum working frequency by P.1240", "OWF"),
    frequency("p1240_hpf_mhz", "Highest probable frequency by P.1240", "HPF"),
    Column("wanted_reliability_pct", "float64", "Reliability that the plan seeks", "%", "", 0, 100),
    count("hours_reached", "Hours at which the frequency reaches the aim", low=1, high=24),
    _working_frequency("best_frequency_mhz", "The best listed frequency up to the HPF"),
    Column("hour_served", "bool", "Whether a listed frequency up to the HPF reaches the aim"),
    label(
        "shortfall",
        "How an hour that is not served falls short",
        "short of the aim",
        "short of the aim, and outside the plan",
        "no listed frequency can work",
    ),
    _working_frequency("planned_frequency_mhz", "The frequency to use at this hour"),
    percentage("planned_reliability_pct", "Effective reliability on the planned frequency"),
    percentage("planned_bcr_pct", "BCR on the planned frequency", "BCR"),
)
