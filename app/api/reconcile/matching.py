"""Finds the prediction that each line of ITURHFProp's report is for."""

import numpy as np
import pandas as pd

from skywave.formats.iturhfprop.report_file import Report
from skywave.schemas.errors import InputError

_WHEN = ["month", "hour_utc", "frequency_mhz"]
_WHERE = ["rx_lat", "rx_lon"]
# Half of the last digit that the report prints, and a little more.
_ROUNDING = {"frequency_mhz": 6e-4, "rx_lat": 6e-5, "rx_lon": 6e-5}


def matched(report: Report, ours: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """The report's rows with the keys of ours, and `place`: its row there, or null if none."""
    theirs = report.rows.astype({"month": int}).assign(
        hour_utc=report.rows["hour_utc"].astype(int) % 24
    )
    ours = ours[["circuit", "year", "r12", *_WHEN, *_WHERE]].assign(place=ours.index)
    if not set(_WHERE) <= set(theirs):
        receivers = ours[_WHERE].drop_duplicates().sort_values(_WHERE)
        theirs[_WHERE] = receivers.to_numpy()[_receiver_numbers(report, len(receivers), notes)]
    for rows in (theirs, ours):
        rows["rx_lon"] = rows["rx_lon"].mask(rows["rx_lon"] >= 180, rows["rx_lon"] - 360)
    for name, within in _ROUNDING.items():
        theirs[name] = _nearest(theirs[name], ours[name], within)
    keys = [*_WHEN, *_WHERE]
    return theirs.merge(ours.drop_duplicates(keys), how="left", on=keys)


def _receiver_numbers(report: Report, count: int, notes: list[str]) -> list[int]:
    if count == 1:
        return [0] * len(report.rows)
    at_once = report.rows.groupby(_WHEN)
    if (at_once.size() != count).any():
        raise InputError(
            f"{report.path} does not say where each receiver is, and has not one line for each of "
            f"the area's {count:,} points. Run ITURHFProp again, with RPT_RXLOCATION in its "
            "RptFileFormat."
        )
    notes.append(
        "The report does not say where each receiver is. Its lines are taken to run from west to "
        "east, in rows from south to north. RPT_RXLOCATION in RptFileFormat would make that sure."
    )
    return at_once.cumcount().tolist()


def _nearest(printed: "pd.Series[float]", exact: "pd.Series[float]", within: float) -> list[float]:
    """Each printed value as the exact one that it was rounded from, if there is one."""
    known = np.unique(exact)
    closest = {value: known[np.abs(known - value).argmin()] for value in printed.unique()}
    return [closest[value] if abs(closest[value] - value) <= within else value for value in printed]
