"""The magnetic field, the Sun, the layers and the frequencies that they support."""

from skywave.schemas.declarations import Column
from skywave.schemas.glossary._forms import angle, decibels, frequency, percentage, ratio

COLUMNS = (
    angle("dip100_deg", "Magnetic dip at 100 km", "I", -90, 90),
    angle("dip300_deg", "Magnetic dip at 300 km", "I", -90, 90),
    frequency("gyro100_mhz", "Electron gyrofrequency at 100 km", "fH", 2),
    frequency("gyro300_mhz", "Electron gyrofrequency at 300 km", "fH", 2),
    frequency("longitudinal_gyro_mhz", "Gyrofrequency about the vertical at 100 km", "fL", 2),
    Column("local_time_h", "float64", "Local mean time", "h", "t", 0, 24),
    angle("solar_zenith_deg", "Solar zenith angle", "χ", 0, 180),
    angle("noon_zenith_deg", "Solar zenith angle at local noon", "χnoon", 0, 114),
    frequency("fof2_mhz", "Critical frequency of the F2 layer", "foF2", 30),
    ratio("m3000f2", "Propagation factor of the F2 layer", "M(3000)F2", 1, 5),
    frequency("foe_mhz", "Critical frequency of the E layer", "foE", 6),
    frequency("basic_muf_mhz", "Median basic MUF of the mode or path", "MUF"),
    frequency("muf90_mhz", "Basic MUF exceeded on 90 % of days", "MUF(90)"),
    frequency("muf10_mhz", "Basic MUF exceeded on 10 % of days", "MUF(10)"),
    ratio("lower_decile_ratio", "MUF(90) over the median, for the F2 layer", "δl", 0, 1),
    ratio("upper_decile_ratio", "MUF(10) over the median, for the F2 layer", "δu", 1, 2),
    decibels("eirp_dbw", "Power plus the antenna's peak gain", "e.i.r.p.", "dBW"),
    ratio("operational_ratio", "Operational over basic MUF of an F2 mode", "Rop", 1, 2),
    frequency("operational_muf_mhz", "Median operational MUF", ""),
    frequency("owf_mhz", "Optimum working frequency: operational MUF on 90 % of days", "OWF"),
    frequency("hpf_mhz", "Highest probable frequency: operational MUF on 10 % of days", "HPF"),
    percentage("support_probability_pct", "Share of days when the MUF exceeds f", "Fprob"),
    Column(
        "screening_height_km", "float32", "Mirror height at this frequency", "km", "hr", None, 800
    ),
    frequency("screening_mhz", "Highest frequency that the E layer screens", "fs"),
    frequency("fg_mhz", "Basic MUF of a long path's hop", "fg"),
    ratio("fm_ratio", "Upper reference frequency over fg", "K", 0, 10),
    frequency("fm_mhz", "Upper reference frequency", "fM"),
    ratio("sunlight_sum", "Sum of √cos χ where the ray crosses 90 km", "Σ", 0, 28),
    ratio("season_factor", "Factor for the terminals' latitudes in this month", "I", 1, 1.2),
    ratio("winter_anomaly_factor", "Winter-anomaly factor at the mid-point", "Aw", 1, 1.4),
    Column("day_fl_mhz", "float32", "Lower reference frequency from sunlight", "MHz", "fL", -3),
    frequency("night_fl_mhz", "Lower reference frequency at night", "fLN"),
    frequency("fl_mhz", "Lower reference frequency", "fL"),
)
