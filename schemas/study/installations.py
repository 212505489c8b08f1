"""Antennas as they are installed: which band each serves, and where it points."""

from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, model_validator

from skywave.schemas.antennas import AntennaModel
from skywave.schemas.study.base import ONE_OR_MANY, Number, PlacedError, Section

BandEdge = Annotated[Number, Field(ge=0, le=100)]


class Antenna(Section):
    """An antenna model, whose keys may stand beside these, and how it is installed."""

    model: AntennaModel
    from_mhz: BandEdge = 2
    """The lowest frequency that it serves."""
    to_mhz: BandEdge = 30
    """The highest. Where two bands meet, the lower one serves."""
    bearing_deg: Annotated[Number, Field(ge=0, le=360)] | None = None
    """Where its main beam points, slew included. The default is along each path."""
    gain_db: Annotated[Number, Field(ge=-100, le=60)] = 0
    """Added to its pattern, as a feeder's loss would be."""
    null_depth_db: Annotated[Number, Field(ge=0, le=100)] | None = None
    """No gain is further than this below the peak. The default is the model's own nulls."""

    @model_validator(mode="before")
    @classmethod
    def _model_apart(cls, value: Any) -> Any:
        if isinstance(value, str):
            return {"model": value}
        if not isinstance(value, Mapping) or "model" in value:
            return value
        # One that lacks its unit, such as `bearing`, stays here too, to be told its full name.
        known = {*cls.model_fields, *(name.rpartition("_")[0] for name in cls.model_fields)}
        own = {key: item for key, item in value.items() if key in known}
        return {**own, "model": {key: item for key, item in value.items() if key not in own}}

    @model_validator(mode="after")
    def _band_has_width(self) -> Self:
        if self.to_mhz <= self.from_mhz:
            raise PlacedError("to_mhz must lie above from_mhz. Swap or widen them.", "to_mhz")
        return self


def _in_band_order(antennas: tuple[Antenna, ...]) -> tuple[Antenna, ...]:
    ordered = tuple(sorted(antennas, key=lambda antenna: antenna.from_mhz))
    for lower, upper in pairwise(ordered):
        if upper.from_mhz < lower.to_mhz:
            raise ValueError(
                f"Two antennas serve {upper.from_mhz:g} MHz. Give each its own band, with "
                "from_mhz and to_mhz."
            )
    return ordered


Antennas = Annotated[tuple[Antenna, ...], ONE_OR_MANY, AfterValidator(_in_band_order)]


def require_served(
    frequencies_mhz: Iterable[float], antennas: tuple[Antenna, ...], key: str
) -> None:
    if antennas[0].from_mhz <= 2 and antennas[0].to_mhz >= 30:
        return
    for frequency in frequencies_mhz:
        if not any(antenna.from_mhz <= frequency <= antenna.to_mhz for antenna in antennas):
            raise PlacedError(
                f"No {key} serves {frequency:g} MHz. Widen a band, or add an antenna for it.", key
            )
