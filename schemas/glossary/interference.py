"""Service areas, interference and compatibility."""

from skywave.schemas.declarations import Column
from skywave.schemas.glossary._forms import count, decibels, label, loss, percentage, row_id

MOST_POINTS = 2_000_000
MINUTES_IN_A_MONTH = 31 * 24 * 60

COLUMNS = (
    Column("service_area_pct", "float64", "Share of the points to serve", "%", "pA", 0, 100),
    Column("service_time_pct", "float64", "Reliability that serves a point", "%", "pT", 0, 100),
    count("point_count", "Number of test points", low=1, high=MOST_POINTS),
    percentage("bsr_pct", "Basic service reliability: what pA of the points reach", "BSR"),
    percentage("area_reliability_pct", "Share of the points that reach pT in noise alone", "AN"),
    row_id("service_id", "a service: a circuit, area or requirement that may be interfered with"),
    label("service_kind", "What the service is", "circuit", "area", "requirement"),
    label("service", "Name of the circuit or area, or number of the requirement"),
    Column("required_sir_db", "float64", "Required S/I: co-channel protection", "dB", "S/Ir"),
    row_id("interferer_id", "an interferer on one frequency of a service"),
    label("interferer", "Name of the interferer"),
    Column("interfering_frequency_mhz", "float64", "The interferer's frequency", "MHz", "", 2, 30),
    Column("relative_protection_db", "float64", "Protection relative to co-channel", "dB", "R"),
    Column(
        "interfering_circuit_id",
        "int64",
        "Number of the circuit from the interferer to the wanted receiver",
        low=0,
        same_as="circuit_id",
    ),
    Column(
        "interfering_prediction_id",
        "int64",
        "Number of the interferer's prediction at the wanted receiver",
        low=0,
        same_as="prediction_id",
    ),
    row_id("situation_id", "a situation: some interferers on a service's frequency in one hour"),
    count("situation", "Number of the situation within its hour", low=1, high=1_000_000),
    Column("minutes", "int32", "Time that it lasts in the month", "min", "", 1, MINUTES_IN_A_MONTH),
    decibels("interference_dbw", "Median interfering power plus relative protection", "I+R", "dBW"),
    loss("du_interference_db", "Upper decile deviation of the interference, day to day", "DuId"),
    loss("dl_interference_db", "Lower decile deviation of the interference, day to day", "DlId"),
    decibels("sir_db", "Median signal-to-interference ratio", "S/I"),
    loss("sir_upper_decile_db", "Upper decile deviation of S/I", "DuSI"),
    loss("sir_lower_decile_db", "Lower decile deviation of S/I", "DlSI"),
    decibels("sir_margin_db", "Median S/I less the required S/I", ""),
    percentage("icr_pct", "Circuit reliability in interference alone, without noise", "ICR"),
    percentage("ocr_pct", "Overall circuit reliability, in noise and interference", "OCR"),
    percentage("cc_pct", "Circuit compatibility: OCR as a share of BCR", "CC"),
    percentage("orr_pct", "Overall reception reliability", "ORR"),
    percentage("osr_pct", "Overall service reliability: what pA of the points reach", "OSR"),
    percentage("overall_area_reliability_pct", "Share of points at pT with interference", "AI"),
    percentage("tsc_pct", "Time service compatibility: OSR as a share of BSR", "TSC"),
    percentage("asc_pct", "Area service compatibility: AI as a share of AN", "ASC"),
)
