"""Antennas' patterns, as one cut in elevation and one in azimuth at each frequency."""

import math
from collections.abc import Sequence

import numpy as np

from skywave.report.source import Allowance, Section, Source
from skywave.schemas.antennas import ANTENNA_MODEL, AntennaModel, Isotropic
from skywave.text.antennas import model_text
from skywave.transforms.antennas import gain_dbi

MOST_ANTENNAS = 12
MOST_FREQUENCIES = 12
# Toward the zenith every azimuth is alike, so a cut there would show nothing.
_HIGHEST_CUT_DEG = 60

_USED = """
select antenna_model, circuit_id, from_mhz, to_mhz
from (from tx_antennas union all from rx_antennas)
join antennas using (antenna_id)
semi join (from circuits where role = 'wanted') using (circuit_id)
qualify row_number() over (partition by antenna_model order by circuit_id, from_mhz) = 1
order by circuit_id, antenna_model
"""
_FREQUENCIES = """
select distinct antenna_model, frequency_mhz
from circuit_reliability join used using (circuit_id)
where frequency_mhz between from_mhz and to_mhz
order by all
"""


def antennas(source: Source, allowance: Allowance) -> Section | None:
    """Each at the frequencies of the first circuit that has it."""
    used = source.rows(_USED)
    models = {text: ANTENNA_MODEL.validate_json(text) for text in used["antenna_model"]}
    used = used[
        used["antenna_model"].isin([t for t, m in models.items() if type(m) is not Isotropic])
    ]
    if used.empty:
        return None
    used = allowance.first(used, MOST_ANTENNAS, "antennas", "antennas")
    rows = source.around(used["circuit_id"]).rows(_FREQUENCIES, used=used)
    patterns = [
        pattern_of(models[str(text)], list(own)[:: math.ceil(len(own) / MOST_FREQUENCIES)])
        for text, own in rows.groupby("antenna_model")["frequency_mhz"]
    ]
    return {"patterns": patterns} if patterns else None


def pattern_of(model: AntennaModel, frequencies_mhz: Sequence[float]) -> Section:
    """Each cut has a gain for every degree. The one in elevation goes on over the zenith."""
    beam, upward, cuts = getattr(model, "slew_deg", 0), np.arange(91), []
    for mhz in frequencies_mhz:
        ahead, behind = (gain_dbi(model, mhz, azimuth, upward) for azimuth in (beam, beam + 180))
        cut_at = min(int(ahead.argmax()), _HIGHEST_CUT_DEG)
        around = gain_dbi(model, mhz, np.arange(361), cut_at)
        cuts.append(
            {
                "frequency_mhz": mhz,
                "gain_dbi": round(float(ahead.max()), 1),
                "elevation_deg": int(ahead.argmax()),
                "cut_at_deg": cut_at,
                "by_elevation": np.append(ahead, behind[-2::-1]).astype(float).round(1).tolist(),
                "by_azimuth": around.astype(float).round(1).tolist(),
            }
        )
    return {"antenna": model_text(model), "cuts": cuts}
