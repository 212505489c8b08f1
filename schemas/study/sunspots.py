"""A study's sunspot sources, and the numbers that were found in them."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from skywave.schemas.study.base import ONE_OR_MANY, Number, PlacedError, Section
from skywave.schemas.study.core import Core
from skywave.schemas.sunspots import SunspotNumber


class Sunspots(Section):
    """Where to look up each month's R12. The sources may stand here alone."""

    sources: Annotated[tuple[str, ...], ONE_OR_MANY]
    """Files or URLs of WDC-SILSO or NOAA SWPC. Observed values come before forecasts."""
    factor: Annotated[Number, Field(gt=0, le=2)] = 0.6
    """Turns their version 2 numbers into the version 1 that the maps need."""
    numbers: tuple[SunspotNumber, ...] = ()
    """What was found. skywave fills this in, with `r12`, in the study that a run stores."""

    @model_validator(mode="before")
    @classmethod
    def _sources_alone(cls, value: Any) -> Any:
        return value if isinstance(value, Mapping | Sunspots) else {"sources": value}


class WithSunspots(Core):
    sunspots: Sunspots | None = None
    """Sunspot files or URLs, in place of `r12`."""

    @model_validator(mode="after")
    def _r12_is_what_was_found(self) -> Self:
        if self.sunspots and self.r12 is not None:
            found = {number.month: number.r12 for number in self.sunspots.numbers}
            if self.r12 != found:
                raise PlacedError("sunspots is given too. Keep one of the two.", "r12")
        return self
