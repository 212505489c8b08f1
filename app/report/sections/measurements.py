"""The user's measurements beside the predictions, and whether the correction has helped."""

from skywave.report.packing import columns
from skywave.report.source import Allowance, Section, Source

MOST_MEASUREMENTS = 20_000

# Of sg3-plus, in dB below and above the prediction. It holds about 7 in 10 measured medians.
_ERROR_BAND = """
values (false, false, 8, 7), (false, true, 10, 9), (true, false, 9, 10), (true, true, 12, 14)
"""

_VALUES = f"""
select
    circuit, year, month, frequency_mhz, hour_utc, reading_count, history_months, measured_dbuv_m,
    predicted_dbuv_m, corrected_dbuv_m,
    predicted_dbuv_m - below_db as band_low_dbuv_m,
    predicted_dbuv_m + above_db as band_high_dbuv_m
from measured_predictions
semi join circuits using (circuit_id)
left join ({_ERROR_BAND}) as band(far, near_muf, below_db, above_db)
    on far = (distance_km >= 4000) and near_muf = (frequency_mhz >= 0.8 * basic_muf_mhz)
order by year desc, month desc, circuit, frequency_mhz, hour_utc
"""

_VERDICTS = """
select
    circuit,
    count(distinct (year, month)) as month_count,
    count(*) as median_count,
    sqrt(avg(residual_db ** 2)) as error_db,
    sqrt(avg(corrected_residual_db ** 2)) as corrected_error_db
from measured_predictions
semi join circuits using (circuit_id)
where history_months > 0 and residual_db is not null
group by circuit
order by circuit
"""


def measurements(source: Source, allowance: Allowance) -> Section | None:
    if not source.has("measurements") or (values := source.rows(_VALUES)).empty:
        return None
    values = allowance.first(values, MOST_MEASUREMENTS, "measurements", "measured_predictions")
    return {
        "values": columns(values),
        "verdicts": columns(source.rows(_VERDICTS)),
        "has_band": bool(source.run.choices["method"].get("averages_hours")),
    }
