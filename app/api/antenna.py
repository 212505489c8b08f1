"""An antenna's gain, apart from any circuit."""

import os
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from skywave.api.predict import checked
from skywave.report.document import document, require_html
from skywave.report.sections.antennas import pattern_of
from skywave.schemas.errors import InputError
from skywave.warehouse.files import write_whole

_ELEVATIONS_DEG = (5, 15, 30, 60, 90)


def antenna(
    model: object,
    frequencies_mhz: Iterable[float | str],
    output: str | os.PathLike[str] | None = None,
) -> pd.DataFrame:
    """The gain along the beam at each frequency, as `skywave antenna` gives it.

    `model` is a name or keys, as in a study. `output` is an HTML file to plot it in.
    """
    # A study of one circuit reads the antenna, and any file that it names, as `run` would.
    keys = {
        "name": "antenna",
        "months": 1,
        "r12": 0,
        "circuits": [{"from": {"lat": 0, "lon": 0}, "to": {"lat": 1, "lon": 0}}],
        "tx_antenna": model,
        "frequencies_mhz": list(frequencies_mhz),
    }
    study = checked(keys, lambda key: "--frequency" if key == "frequencies_mhz" else "MODEL")
    [first, *others] = study.tx_antenna or ()
    if others or first.model_fields_set != {"model"}:
        raise InputError("MODEL: give the antenna's type and sizes alone, not how it is installed.")
    pattern = pattern_of(first.model, sorted(set(study.frequencies_mhz or ())))
    if output:
        page = document(pattern["antenna"], {"antennas": {"patterns": [pattern]}}, borders=False)
        write_whole(require_html(Path(output), "plot"), page)
    return pd.DataFrame(
        {
            "frequency_mhz": cut["frequency_mhz"],
            "highest_dbi": cut["gain_dbi"],
            "at_elevation_deg": cut["elevation_deg"],
            **{f"dbi_at_{angle}_deg": cut["by_elevation"][angle] for angle in _ELEVATIONS_DEG},
        }
        for cut in pattern["cuts"]
    )
