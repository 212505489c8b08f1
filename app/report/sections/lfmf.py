"""LF and MF circuits through the night, with their interferers and separations."""

from skywave.report.packing import columns
from skywave.report.source import Allowance, Section, Source
from skywave.schemas.tables import TABLES

MOST_NIGHTS = 3_000
MOST_SEPARATIONS = 500

_TERMS = TABLES["lfmf_references"].derived

_NIGHTS = f"""
select
    lfmf_night_id, circuit, epoch_id, tx_station, rx_station, frequency_khz, distance_km,
    power_kw, sunset_utc, sunrise_utc, cymomotive_force_db, {", ".join(_TERMS)},
    out_of_range, cautions, stand_ins
from lfmf_nights
join lfmf_circuits using (lfmf_circuit_id)
join lfmf_paths using (lfmf_circuit_id)
join lfmf_transmitters using (lfmf_circuit_id)
left join lfmf_sun using (lfmf_night_id)
left join lfmf_cymomotive_forces using (lfmf_night_id)
left join lfmf_references using (lfmf_night_id)
left join lfmf_cautions using (lfmf_night_id)
where area is null
order by epoch_id, role != 'wanted', frequency_khz desc, circuit
"""

_HOURS = """
select lfmf_night_id, hour_utc, lt_db,
    field_strength_dbuv_m, field_strength10_dbuv_m, field_strength1_dbuv_m
from lfmf_predictions
semi join nights using (lfmf_night_id)
order by all
"""

_INTERFERERS = """
select lfmf_night_id, interfering_circuit, interfering_field_strength_dbuv_m,
    wanted_to_interferer_db, wanted_to_interferer10_db
from lfmf_interference
semi join nights using (lfmf_night_id)
order by all
"""

_SEPARATIONS = """
select area, epoch_id, frequency_khz, level_dbuv_m, time_pct, tx_bearing_deg, separation_km,
    concat_ws('; ', no_separation_because, cautions) as cautions
from lfmf_separations
order by area, epoch_id, time_pct desc, tx_bearing_deg
"""


def lfmf(source: Source, allowance: Allowance) -> Section | None:
    if not source.has("lfmf_predictions"):
        return None
    nights = allowance.first(source.rows(_NIGHTS), MOST_NIGHTS, "LF/MF nights", "lfmf_predictions")
    separations = source.rows(_SEPARATIONS)
    if nights.empty and separations.empty:
        return None
    force = TABLES["lfmf_cymomotive_forces"].derived["cymomotive_force_db"]
    return {
        "nights": columns(nights),
        "equations": {"cymomotive_force_db": force, **_TERMS},
        "hours": columns(source.rows(_HOURS, nights=nights[["lfmf_night_id"]])),
        "interferers": columns(source.rows(_INTERFERERS, nights=nights[["lfmf_night_id"]])),
        "separations": columns(
            allowance.first(separations, MOST_SEPARATIONS, "separations", "lfmf_separations")
        ),
    }
