"""A change that a study makes to the published schedule."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from skywave.schemas.study.base import PlacedError, Section, accepting
from skywave.schemas.values import Flag

# A field is checked where it is put into its row, by the rules of the schedule's file.
Cell = Annotated[str, accepting(str, str, float)] | None
RowNumber = Annotated[int, Field(ge=1)]


class Change(Section):
    """Names a row by `requirement`, `add` or `drop`. The other keys give the row's new fields."""

    requirement: RowNumber | None = None
    """The number of the row to change."""
    add: Annotated[RowNumber, Field(le=99_999)] | None = None
    """The number of a new row."""
    drop: RowNumber | None = None
    """The number of the row to withdraw."""
    like: RowNumber | None = None
    """A new row takes the fields that are not given from the row of this number."""
    alone: Flag = False
    """Move only this row to the new channel, and not the rest of its transmission."""
    channel_khz: Cell = None
    """The frequency in kHz, or a band in whole MHz."""
    start_utc: Cell = None
    """The start of the slot, such as 1830."""
    stop_utc: Cell = None
    """The end of the slot, such as 1900."""
    zones: Cell = None
    """The CIRAF zones, such as 27,28NW."""
    site: Cell = None
    """The code of the transmitter site."""
    power_kw: Cell = None
    """The power in kW."""
    bearing_deg: Cell = None
    """The azimuth of the beam, with its slew."""
    slew_deg: Cell = None
    """The slew of the beam."""
    antenna_code: Cell = None
    """The code of the antenna."""
    weekdays: Cell = None
    """The days on which the slot starts, such as 23456. Sunday is 1."""
    first_day: Cell = None
    """The first date, such as 2026-10-25."""
    last_day: Cell = None
    """The last date."""
    modulation: Cell = None
    """dsb, ssb or drm."""
    design_khz: Cell = None
    """The antenna's design frequency in kHz. 0 is the carrier's."""
    language: Cell = None
    """The code of the programme's language."""
    administration: Cell = None
    """The code of the notifying administration."""
    broadcaster: Cell = None
    """The code of the broadcaster."""
    frequency_manager: Cell = None
    """The code of the frequency management organisation."""

    @model_validator(mode="after")
    def _does_one_thing(self) -> Self:
        self.at_most_one_of("requirement", "add", "drop")
        if not (self.requirement or self.add or self.drop):
            raise PlacedError("Say which row is meant, with requirement, add or drop.")
        if self.like and not self.add:
            raise PlacedError("Only a row that is added can be like another. Remove this.", "like")
        if self.drop and self.cells:
            raise PlacedError("A dropped row has no fields. Remove this.", next(iter(self.cells)))
        if self.requirement and not self.cells:
            raise PlacedError("It changes nothing. Add a field, such as channel_khz.")
        return self

    @property
    def cells(self) -> dict[str, str]:
        """The fields that it gives."""
        return {name: value for name, value in self if isinstance(value, str)}
