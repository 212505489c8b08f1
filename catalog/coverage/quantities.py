"""The quantities that can be mapped, in HF and in LF/MF."""

from collections.abc import Callable
from typing import NamedTuple

RELIABILITY_LEVELS_PCT = (10.0, 50.0, 70.0, 90.0)


class Quantity(NamedTuple):
    """`query` gives circuit_id, epoch_id, hour_utc, frequency, grade and value.

    The frequency is 0, and the grade empty, where the value does not depend on them. A quantity
    with a `label` is a kind and not an amount, so nothing lies between two of its values.
    """

    title: str
    short: str
    query: str
    levels: tuple[float, ...] = ()
    label: Callable[[float], str] | None = None


class Band(NamedTuple):
    """`ends` is a query for the circuits, and `interferers` for who disturbs each."""

    view: str
    frequency_unit: str
    ends: str
    interferers: str
    quantities: dict[str, Quantity]


def _hf(rows: str, value: str, frequency: str = "frequency_mhz", graded: bool = True) -> str:
    return f"""
    select circuit_id, epoch_id, hour_utc, {frequency} as frequency,
        {"grade" if graded else "''"} as grade, {value} as value
    from {rows}
    join path_hours using (path_hour_id)
    {"join grades using (grade_id, circuit_id)" if graded else ""}
    """


def _lfmf(column: str) -> str:
    return f"""
    select lfmf_circuit_id as circuit_id, epoch_id, hour_utc, frequency_khz as frequency,
        '' as grade, {column} as value
    from lfmf_predictions
    """


_WITH_INTERFERERS = """(
    select path_hour_id, circuit_id, grade_id, frequency_mhz, ocr_pct
    from overall_reliability
    join situations using (situation_id)
    where interferer_id is null
)"""

# The rule of the table `best_frequencies`, which is not stored for an area's many points. On a
# map, a place that no frequency reaches is better left blank.
_BEST = """(
    select path_hour_id, circuit_id, grade_id,
        arg_min(frequency_mhz, (-bcr_pct, -snr_db, frequency_mhz))
            filter (frequency_mhz <= hpf_mhz and bcr_pct > 0) as best_frequency_mhz,
        coalesce(max(bcr_pct) filter (frequency_mhz <= hpf_mhz), 0) as best_bcr_pct
    from circuit_reliability
    left join (select prediction_id, snr_db from snr) using (prediction_id)
    join operational_mufs using (path_hour_id, circuit_id)
    group by all
)"""

_STRONGEST = """(
    from requests left join strongest_modes using (prediction_id)
    where exists (from strongest_modes)  -- A run of 0.1.0 has none.
)"""
_MODE_NUMBER = """
case strongest_layer when 'E' then -strongest_hops when 'F2' then strongest_hops
    when 'composite' then 100 end
"""


def _mode_name(number: float) -> str:
    return "composite" if number == 100 else f"{abs(number):g}{'E' if number < 0 else 'F2'}"


def _reliability(title: str, short: str, query: str) -> Quantity:
    return Quantity(title, short, query, RELIABILITY_LEVELS_PCT)


HF = Band(
    "predictions",
    "MHz",
    """
    select area, circuit_id, circuit, tx_station, rx_station, tx_lat, tx_lon, rx_lat, rx_lon,
        long_path, required_snr_db, grade
    from circuits
    join path_ends using (path_id)
    join grades using (circuit_id)
    where role = 'wanted' and main_grade
    order by area, rx_lat, rx_lon, circuit
    """,
    """
    select distinct wanted.circuit_id, interferer, tx_lat as lat, tx_lon as lon
    from (from interfering_circuits semi join chosen using (circuit_id)) as wanted
    join interferers using (interferer_id)
    join circuits on circuits.circuit_id = interfering_circuit_id
    join path_ends using (path_id)
    order by all
    """,
    {
        "bcr_pct": _reliability(
            "Basic circuit reliability", "BCR", _hf("circuit_reliability", "bcr_pct")
        ),
        "best_frequency_mhz": Quantity(
            "Best frequency",
            "Best frequency",
            _hf(_BEST, "best_frequency_mhz", "0"),
            label=lambda mhz: f"{mhz:g} MHz",
        ),
        "best_bcr_pct": _reliability(
            "Reliability on the best frequency", "BCR", _hf(_BEST, "best_bcr_pct", "0")
        ),
        "brr_pct": _reliability(
            "Reliability on all frequencies", "BRR", _hf("reception_reliability", "brr_pct", "0")
        ),
        "ocr_pct": _reliability(
            "Reliability with the interferers", "OCR", _hf(_WITH_INTERFERERS, "ocr_pct")
        ),
        "orr_pct": _reliability(
            "Reliability on all frequencies, with interference",
            "ORR",
            _hf("overall_reception_reliability", "orr_pct", "0"),
        ),
        "snr_db": Quantity(
            "Signal-to-noise ratio", "Median S/N", _hf("snr", "snr_db", graded=False)
        ),
        "field_strength_dbuv_m": Quantity(
            "Median field strength", "E", _hf("signals", "field_strength_dbuv_m", graded=False)
        ),
        "strongest_mode": Quantity(
            "Strongest mode", "Mode", _hf(_STRONGEST, _MODE_NUMBER, graded=False), label=_mode_name
        ),
        "take_off_deg": Quantity(
            "Take-off angle of the strongest mode",
            "Take-off angle",
            _hf(_STRONGEST, "take_off_deg", graded=False),
            levels=(0, 5, 10, 15, 20, 30, 45, 60),
        ),
    },
)

LFMF = Band(
    "lfmf_predictions",
    "kHz",
    """
    select area, lfmf_circuit_id as circuit_id, circuit, tx_station, rx_station, tx_lat, tx_lon,
        rx_lat, rx_lon, false as long_path, power_kw
    from lfmf_circuits
    join lfmf_transmitters using (lfmf_circuit_id)
    where role = 'wanted'
    order by area, rx_lat, rx_lon, circuit
    """,
    """
    select distinct chosen.circuit_id, coalesce(tx_station, other.circuit) as interferer,
        tx_lat as lat, tx_lon as lon
    from lfmf_interference
    join chosen using (circuit)
    join lfmf_circuits as other on other.circuit = interfering_circuit
    order by all
    """,
    {
        "field_strength_dbuv_m": Quantity(
            "Median field strength", "E", _lfmf("field_strength_dbuv_m")
        ),
        "field_strength10_dbuv_m": Quantity(
            "Field strength for 10 % of the time", "E", _lfmf("field_strength10_dbuv_m")
        ),
    },
)
