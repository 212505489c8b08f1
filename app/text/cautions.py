"""The cautions on a day's predictions, with the hours and frequencies that each is about."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import pandas as pd


def caution_lines(day: pd.DataFrame) -> Iterator[str]:
    """`day` has the rows of `predictions` for one circuit, month and R12, by hour."""
    every_hour, frequency_count = tuple(day["hour_utc"].unique()), day["frequency_mhz"].nunique()
    marked = day.dropna(subset="cautions")
    marked = marked.assign(cautions=[text.split("; ") for text in marked["cautions"]])
    for caution, rows in marked.explode("cautions").groupby("cautions"):
        yield f"Caution: {caution}."
        alike: dict[tuple[int, ...], list[str]] = {}
        for mhz, hours in rows.groupby("frequency_mhz")["hour_utc"]:
            alike.setdefault(tuple(hours), []).append(f"{mhz:g}")
        for some, frequencies in alike.items():
            everywhere = len(frequencies) == frequency_count > 1
            where = "every frequency" if everywhere else f"{', '.join(frequencies)} MHz"
            when = "every hour shown" if some == every_hour else f"{_ranges(some)} UTC"
            yield f"  on {where} at {when}"


def _ranges(hours: Sequence[int]) -> str:
    runs = ([h for _, h in run] for _, run in groupby(enumerate(hours), lambda at: at[1] - at[0]))
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
