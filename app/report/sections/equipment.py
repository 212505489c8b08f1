"""HF circuits' power, antennas and noise, in the words that stand under their charts."""

from functools import lru_cache
from typing import Any

import pandas as pd

from skywave.report.source import Source
from skywave.schemas.antennas import ANTENNA_MODEL, AntennaModel
from skywave.schemas.study.installations import Antenna
from skywave.text.antennas import antenna_text

_SETTINGS = """
select circuit_id, power_kw, noise_environment, bandwidth_hz, coalesce(sources, '') as sources
from transmitters
semi join chosen using (circuit_id)
join noise_environments using (circuit_id)
join bandwidths using (circuit_id)
left join (
    select circuit_id, string_agg(' · ' || emission_source, '' order by grade) as sources
    from emissions
    group by circuit_id
) using (circuit_id)
"""

_ANTENNAS = """
select circuit_id, antenna_model, from_mhz, to_mhz, bearing_deg, gain_offset_db
from {}
semi join chosen using (circuit_id)
join antennas using (antenna_id)
order by circuit_id, from_mhz
"""


def equipment(source: Source, circuit_ids: "pd.Series[int]") -> dict[int, str]:
    chosen, source = circuit_ids.to_frame("circuit_id"), source.around(circuit_ids)
    sending, receiving = (
        _antennas(source.rows(_ANTENNAS.format(table), chosen=chosen))
        for table in ("tx_antennas", "rx_antennas")
    )
    return {
        row["circuit_id"]: (
            f"{row['power_kw']:g} kW · transmitting antenna: {sending[row['circuit_id']]} · "
            f"receiving antenna: {receiving[row['circuit_id']]} · "
            f"noise: {row['noise_environment'].replace('_', ' ')} · "
            f"bandwidth {row['bandwidth_hz']:g} Hz{row['sources']}"
        )
        for row in source.rows(_SETTINGS, chosen=chosen).to_dict("records")
    }


def _antennas(rows: pd.DataFrame) -> dict[int, str]:
    texts: dict[int, list[str]] = {}
    for row in rows.to_dict("records"):
        texts.setdefault(row["circuit_id"], []).append(_installed(row))
    return {circuit_id: "; ".join(own) for circuit_id, own in texts.items()}


def _installed(row: dict[Any, Any]) -> str:
    antenna = Antenna.model_construct(
        model=_model(row["antenna_model"]),
        from_mhz=row["from_mhz"],
        to_mhz=row["to_mhz"],
        bearing_deg=None if pd.isna(row["bearing_deg"]) else row["bearing_deg"],
    )
    return antenna_text(antenna, row["gain_offset_db"])


@lru_cache(maxsize=256)
def _model(description: str) -> AntennaModel:
    return ANTENNA_MODEL.validate_json(description)
