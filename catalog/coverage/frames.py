"""Picks the month, hour, frequency and grade of one map, from what is asked and what is there."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd

from skywave.catalog.coverage.quantities import HF, Band
from skywave.catalog.views.choosing import middle, not_held, require_known
from skywave.catalog.views.one_run import OneRun
from skywave.schemas.errors import InputError, suggest
from skywave.schemas.values import Month

_FRAME = ["epoch_id", "hour_utc", "frequency", "grade"]


@dataclass(frozen=True)
class Wish:
    """What is None is left to the defaults."""

    quantity: str | None = None
    r12: float | None = None
    hour_utc: int | None = None
    frequency_mhz: float | None = None
    grade: str | None = None


class Frame(NamedTuple):
    """One quantity's values at some circuits, in their order, and what they are for."""

    quantity: str
    facts: dict[str, Any]
    values: "pd.Series[float]"


def frame_of(run: OneRun, band: Band, ends: pd.DataFrame, wish: Wish) -> Frame:
    """Of one area's points, or of the point-to-point circuits."""
    name = wish.quantity or _usual_quantity(band, wish)
    if name not in band.quantities:
        raise InputError(f"--quantity: '{name}' cannot be mapped. {suggest(name, band.quantities)}")
    run, query = run.around(ends["circuit_id"]), band.quantities[name].query
    # Every point of an area has the same frames.
    sample = ends[["circuit_id"]].head(1 if ends["area"].notna().any() else len(ends))
    frames = run.around(sample["circuit_id"]).rows(
        f"select distinct {', '.join(_FRAME)}, year, month, r12 from ({query}) "
        "semi join sample using (circuit_id) join epochs using (epoch_id) order by all",
        sample=sample,
    )
    if frames.empty:
        raise InputError(f"--quantity: the run has no {name} there. Choose another.")
    chosen = _usual(_wished(frames, band, name, wish), band, ends).head(1)
    values = run.rows(
        f"select circuit_id, value::double as value from ({query}) "
        f"semi join ends using (circuit_id) semi join chosen using ({', '.join(_FRAME)})",
        ends=ends[["circuit_id"]],
        chosen=chosen,
    )
    [row] = chosen.to_dict("records")
    facts = {
        "month": str(Month(None if pd.isna(row["year"]) else int(row["year"]), row["month"])),
        "r12": row["r12"],
        "hour_utc": row["hour_utc"],
        f"frequency_{band.frequency_unit.lower()}": row["frequency"] or None,
        "grade": row["grade"] or None,
    }
    return Frame(name, facts, ends["circuit_id"].map(values.set_index("circuit_id")["value"]))


def _usual_quantity(band: Band, wish: Wish) -> str:
    if band is not HF:
        return "field_strength_dbuv_m"
    return "bcr_pct" if wish.frequency_mhz else "best_bcr_pct"


def _wished(frames: pd.DataFrame, band: Band, name: str, wish: Wish) -> pd.DataFrame:
    frequency = wish.frequency_mhz and round(wish.frequency_mhz * (1 if band is HF else 1000), 6)
    if frequency and not frames["frequency"].any():
        raise InputError(f"--frequency: {name} is over all frequencies. Leave the frequency out.")
    if wish.grade is not None:
        if not frames["grade"].str.len().any():
            raise InputError(f"--grade: {name} is the same for every grade. Leave the grade out.")
        require_known("grade", [wish.grade], list(frames["grade"].unique()))
        frames = frames[frames["grade"] == wish.grade]
    for option, column, wanted in (
        ("r12", "r12", wish.r12),
        ("hour", "hour_utc", wish.hour_utc),
        ("frequency", "frequency", frequency),
    ):
        if wanted is not None:
            if not (frames[column] == wanted).any():
                raise not_held(option, wanted, frames[column])
            frames = frames[frames[column] == wanted]
    return frames


def _usual(frames: pd.DataFrame, band: Band, ends: pd.DataFrame) -> pd.DataFrame:
    """The first month, the middle R12 and frequency, the main grade, and noon or midnight."""
    frames = frames[frames["month"] == frames["month"].iloc[0]]
    frames = frames[frames["year"].fillna(0) == frames["year"].fillna(0).iloc[0]]
    frames = frames[frames["r12"] == middle(frames["r12"])]
    if band is HF and (main := frames["grade"] == ends["grade"].iloc[0]).any():
        frames = frames[main]
    usual_hour = (12 if band is HF else 0) - ends["tx_lon"].iloc[0] / 15
    away = ((frames["hour_utc"] - usual_hour + 12) % 24 - 12).abs()
    frames = frames[frames["hour_utc"] == frames["hour_utc"][away.idxmin()]]
    usual: pd.DataFrame = frames[frames["frequency"] == middle(frames["frequency"])]
    return usual
