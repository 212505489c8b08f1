"""The studies that the benchmark runs."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml

WORLD = Path(__file__).parent.parent / "examples" / "world.yaml"
SEASON = Path(__file__).parent.parent.parent / "shared" / "studies" / "season.yaml"
EARLIER_ISSUE = "A26all00_09jul.TXT"


def world_keys() -> dict[str, Any]:
    keys: dict[str, Any] = yaml.safe_load(WORLD.read_text(encoding="utf-8"))
    return keys


def changed_world(file: Path, lon_step_deg: float | None = None, **changes: Any) -> Path:
    keys = world_keys() | changes
    if lon_step_deg:
        keys["areas"]["world"]["grid"] |= {"lon_step_deg": lon_step_deg, "east": 180 - lon_step_deg}
    file.write_text(json.dumps(keys), encoding="utf-8")
    return file


def earlier_season(file: Path) -> Path:
    """The season's study, with an earlier issue of the same schedule."""
    keys = yaml.safe_load(SEASON.read_text(encoding="utf-8"))
    files = {key: (SEASON.parent / name).resolve() for key, name in keys["schedule"].items()}
    files["requirements"] = files["requirements"].with_name(EARLIER_ISSUE)
    file.write_text(json.dumps(keys | {"schedule": files}, default=str), encoding="utf-8")
    return file


def sparse_list(file: Path, count: int = 100_000) -> Path:
    """Unrelated circuits anywhere on the globe, each with its own month, hour and frequency."""
    random = np.random.default_rng(533)
    lats = np.degrees(np.arcsin(random.uniform(-1, 1, (2, count)))).round(3)
    lons = random.uniform(-180, 180, (2, count)).round(3)
    pd.DataFrame(
        {
            "circuit": np.arange(count),
            "tx_lat": lats[0],
            "tx_lon": lons[0],
            "rx_lat": lats[1],
            "rx_lon": lons[1],
            "month": random.integers(1, 13, count),
            "hour_utc": random.integers(0, 24, count),
            "r12": random.choice([10, 70, 130], count),
            "frequency_mhz": random.uniform(2, 30, count).round(2),
            "power_kw": random.choice([0.1, 1, 10, 100], count),
        }
    ).to_csv(file, index=False)
    return file
