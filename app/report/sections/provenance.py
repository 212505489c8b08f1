"""What a run was made from, and with what."""

import textwrap

import pandas as pd

from skywave.catalog.database.meta import prediction_count, settings_of
from skywave.report.packing import columns
from skywave.report.source import Allowance, Section, Source
from skywave.schemas.methods import declared

MOST_SETTINGS = 400
_LONGEST_VALUE = 400

_SUNSPOTS = """
select epoch_id, r12, is_forecast, sunspot_source, source_sha256 from sunspots order by epoch_id
"""


def provenance(source: Source, allowance: Allowance) -> Section:
    run = source.run
    settings = pd.DataFrame(
        [
            (name, textwrap.shorten(value[: 2 * _LONGEST_VALUE], _LONGEST_VALUE, placeholder=" …"))
            for name, value in settings_of(run).items()
            if value != "null" and not name.startswith("versions.")
        ],
        columns=["setting", "value"],
    )
    # The few settings of the whole study come before those of its many circuits.
    settings = settings.sort_values("setting", key=lambda s: s.str.count(r"\."), kind="stable")
    settings = allowance.first(settings, MOST_SETTINGS, "settings", "meta.settings").sort_index()
    methods = [declared(run.method_behind("predictions"))] if source.has("predictions") else []
    methods += source.rows("select lfmf_method from lfmf_methods")["lfmf_method"].tolist()
    return {
        "study": run.study_name,
        "run_id": run.run_id,
        "fingerprint": run.fingerprint,
        "methods": methods,
        "predictions": prediction_count(run),
        "published": f"{run.published_at:%Y-%m-%d %H:%M:%S %Z}",
        "parts": len(run.parts),
        "reused": sum(part.reused for part in run.parts),
        "versions": run.versions,
        "inputs": list(run.inputs.items()),
        "sunspots": columns(source.rows(_SUNSPOTS)),
        "settings": columns(settings),
    }
