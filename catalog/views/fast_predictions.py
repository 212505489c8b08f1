"""The results of predictions.sql without DuckDB, whose planning outweighs one circuit's day."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from skywave.schemas.glossary import GLOSSARY
from skywave.transforms.engine.step import InMemory, empty
from skywave.transforms.rows import Rows

READ = (
    "circuit_reliability", "circuits", "grades", "path_ends", "paths", "path_hours", "epochs",
    "path_mufs", "operational_mufs", "signals", "snr", "strongest_modes", "path_cautions",
    "antenna_cautions",
)  # fmt: skip
_ABOVE_HPF = "above the HPF, so seldom usable whatever its BCR"


def predictions(tables: Mapping[str, InMemory]) -> pd.DataFrame:
    """In the order of `prediction_id`."""
    of = {name: Rows((tables.get(name) or empty(name)).arrays) for name in READ}
    row = of["circuit_reliability"]
    row = row.where(row.join(of["grades"]).main_grade)
    hour = row.join(of["path_hours"])
    epoch = hour.join(of["epochs"])
    operational = row.find(of["operational_mufs"], "path_hour_id", "circuit_id")
    modes, take_off_deg = _strongest(row, of["strongest_modes"])
    columns = {
        "year": _with_nulls(epoch.year, epoch.year == 0),
        **_picked(epoch, "month", "r12"),
        **_picked(hour, "hour_utc"),
        **_picked(row, "frequency_mhz"),
        **_picked(hour.join(of["path_ends"]), "tx_lat", "tx_lon", "rx_lat", "rx_lon"),
        **_picked(hour.join(of["paths"]), "distance_km"),
        **_picked(row.join(of["path_mufs"]), "basic_muf_mhz", "muf90_mhz", "muf10_mhz"),
        **_picked(operational, "operational_muf_mhz", "owf_mhz", "hpf_mhz"),
        **_picked(
            row.join(of["signals"]), "es_dbuv_m", "field_strength_dbuv_m", "receiver_power_dbw"
        ),
        **_picked(
            row.join(of["snr"]), "snr_db", "snr_upper_decile_db", "snr_lower_decile_db", "snr90_db"
        ),
        **_picked(row.join(of["grades"]), "required_snr_db"),
        **_picked(row, "bcr_pct"),
        "strongest_mode": modes,
        "take_off_deg": take_off_deg,
        "cautions": _cautions(
            row.having(hpf_mhz=operational.hpf_mhz), of["path_cautions"], of["antenna_cautions"]
        ),
    }
    return pd.DataFrame(columns, copy=False)


def _picked(rows: Rows, *names: str) -> dict[str, Any]:
    return {name: getattr(rows, name) for name in names}


def _with_nulls(values: Any, null: Any) -> Any:
    return pd.arrays.IntegerArray(values, null) if null.any() else values


def _strongest(row: Rows, modes: Rows) -> tuple[Any, Any]:
    layers = GLOSSARY["strongest_layer"].choices
    names = {
        id: layers[layer] if layers[layer] == "composite" else f"{hops}{layers[layer]}"
        for id, layer, hops in zip(
            modes.prediction_id, modes.strongest_layer, modes.strongest_hops, strict=True
        )
    }
    angles = dict(zip(modes.prediction_id, modes.take_off_deg, strict=True))
    return (
        [names.get(id) for id in row.prediction_id],
        np.array([angles.get(id, np.nan) for id in row.prediction_id], np.float32),
    )


def _cautions(row: Rows, of_paths: Rows, of_antennas: Rows) -> list[str | None]:
    found: list[list[str]] = [[_ABOVE_HPF] * int(over) for over in row.frequency_mhz > row.hpf_mhz]
    for one in np.argsort(of_paths.caution):
        for place in np.flatnonzero(row.path_hour_id == of_paths.path_hour_id[one]):
            found[place].append(of_paths.caution[one])
    for one in np.argsort(of_antennas.caution)[::-1]:
        fits = row.frequency_mhz == of_antennas.frequency_mhz[one]
        for place in np.flatnonzero(fits & (row.circuit_id == of_antennas.circuit_id[one])):
            found[place].append(of_antennas.caution[one])
    return ["; ".join(own) or None for own in found]
