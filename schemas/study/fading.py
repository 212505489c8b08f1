"""How far a circuit's signal strays from its median, where the user knows better than P.842."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from skywave.schemas.study.base import Number, Section

Deviation = Annotated[Number, Field(ge=0.1, le=50)]


class Fading(Section):
    """Decile deviations of the signal, each a positive number of dB. Give any of them."""

    day_to_day_upper_db: Deviation | None = None
    """How far it rises on a tenth of the days. The default is from P.842 Table 2."""
    day_to_day_lower_db: Deviation | None = None
    """How far it falls on a tenth of the days. The default is from P.842 Table 2."""
    within_hour_upper_db: Deviation | None = None
    """How far it rises for a tenth of the hour. The default is 5."""
    within_hour_lower_db: Deviation | None = None
    """How far it falls for a tenth of the hour. The default is 8."""

    @model_validator(mode="after")
    def _not_empty(self) -> Self:
        if all(value is None for _, value in self):
            raise ValueError(f"The fading is empty. Give {' or '.join(type(self).model_fields)}.")
        return self
