"""Says whether ITURHFProp's figures are repeated, and what is known to stand in the way."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from skywave.formats.iturhfprop.columns import QUANTITIES
from skywave.formats.iturhfprop.input_file import InputFile
from skywave.formats.iturhfprop.report_file import NO_VALUE_DB, Report
from skywave.schemas.antennas import OverGround
from skywave.schemas.methods import ITURHFPROP
from skywave.schemas.study import Study

_MUF_DECILES = {"muf90_mhz", "muf10_mhz", "owf_mhz", "hpf_mhz", "dominant_support_probability"}


def verdict(rows: pd.DataFrame, missed: pd.DataFrame) -> list[str]:
    if missed.empty:
        return [f"{ITURHFPROP.name} repeats every one of their figures, {len(rows):,} in all."]
    told = [
        f"Their figures cannot be repeated from this input: {ITURHFPROP.name} misses "
        f"{len(missed):,} of {len(rows):,}, so the causes do not account for the whole difference."
    ]
    unasked = missed["place"].isna()
    if unasked.any():
        told.append(
            f"The input does not ask for {unasked.sum():,} of them. The first is for "
            f"{_when(missed[unasked].iloc[0])}."
        )
    if len(compared := missed.dropna(subset="unexplained")):
        name = next(name for name in QUANTITIES if name in set(compared["quantity"]))
        own = compared[compared["quantity"] == name]
        worst = own.iloc[own["unexplained"].abs().argmax()]
        told.append(
            f"The largest gap in {name} is for {worst['circuit']}, {_when(worst)}: they have "
            f"{worst['theirs']:.2f}, and their method gives {worst['repeated']:.2f}."
        )
    return told


def _when(row: "pd.Series[Any]") -> str:
    return f"month {row['month']}, {row['hour_utc']:02d} UTC, {row['frequency_mhz']:g} MHz"


def known_limits(
    report: Report, file: InputFile, missed: pd.DataFrame, repeated: pd.DataFrame
) -> Iterator[str]:
    """What the program is known to do, and the method not, that may bear on the missed figures."""
    version = report.settings.get("hf model (p533)", "14.2").removeprefix("Ver").strip()
    if version != "14.2":
        yield f"The report is from version {version} of the program's model, and not from 14.2."
    missed = missed.dropna(subset="place")
    if missed.empty:
        return
    if file.text("Path.Modulation", "").upper() == "DIGITAL":
        yield "The modulation is digital, and the program's rules for that are not repeated."
    paths = repeated.loc[missed["place"].astype(int)]
    if not (paths["receiver_power_dbw"] > NO_VALUE_DB)[paths["distance_km"] <= 7000].all():
        yield (
            f"The program prints {NO_VALUE_DB} where no mode counts or none delivers more than "
            "that, and works S/N out from it. skywave gives the real figure, or none."
        )
    if _MUF_DECILES.intersection(missed["quantity"]):
        yield (
            "The program holds P.1239's printed tables of MUF deciles. skywave rebuilds them, and "
            "misses about 3 % of their cells by up to 0.10."
        )
    if (paths["distance_km"] > 39_000).any():
        yield "Beyond 39,000 km the program overwrites two points behind fL. That is not repeated."
    if (paths["distance_km"] <= 1).any() or ((paths["distance_km"] - 20_015).abs() < 1).any():
        yield "Where the ends coincide or are antipodes, the program's path is set by round-off."
    lon = file.number("Path.L_tx.lng")
    if lon < 0 and lon % 1.5 == 0 and (paths["rx_lon"] == lon).any():
        yield "Along a western line of its 1.5° grid, the program picks a cell by round-off."


def cautions(study: Study) -> Iterator[str]:
    """What the study has and the program lacks."""
    setups = [demand.setup for demand in study.demands]
    antennas = [one for setup in setups for one in (*setup.tx_antenna, *setup.rx_antenna)]
    if any(isinstance(antenna.model, OverGround) for antenna in antennas):
        yield (
            "ITURHFProp reads antennas only as tables of gains. One that the study gives by its "
            "sizes has skywave's own pattern throughout."
        )
