"""A study's measurements: monthly medians of the field strength on its circuits."""

from functools import cached_property
from typing import Annotated, Self

from pydantic import Field, model_validator

from skywave.schemas.errors import suggest
from skywave.schemas.study.base import Name, Number, PlacedError, Section
from skywave.schemas.study.core import Core
from skywave.schemas.study.demand import placed
from skywave.schemas.study.installations import require_served
from skywave.schemas.study.resolve import epochs_of
from skywave.schemas.study.settings import Times
from skywave.schemas.values import FrequencyMhz, Hour, Month


class Measurement(Section):
    """The median of one month's field strengths, at one hour and frequency."""

    circuit: Name
    month: Month
    """With its year."""
    r12: Annotated[Number, Field(ge=0, le=300)] | None = None
    """That month's R12. The default is the study's, or what its `sunspots` give."""
    hour_utc: Hour
    frequency_mhz: FrequencyMhz
    field_strength_dbuv_m: Annotated[Number, Field(ge=-100, le=200)]
    """For the circuit's own power and transmitting antenna."""
    readings: Annotated[int, Field(ge=1)] | None = None
    """How many single readings the median is of."""


class WithMeasurements(Core):
    measurements: tuple[Measurement, ...] | None = None
    """A list's file of measured field strengths, by which later months are corrected."""

    @cached_property
    def measured_r12(self) -> list[float]:
        """Of each measurement."""
        r12s = []
        for number, one in enumerate(self.measurements or ()):
            with placed("measurements", number):
                r12s.append(self._r12_of(one.month) if one.r12 is None else one.r12)
        return r12s

    def _r12_of(self, month: Month) -> float:
        epochs = epochs_of(Times.model_construct(months=(month,)), self) if self.r12 else ()
        if len(epochs) != 1:
            raise PlacedError(
                f"The R12 of {month} is not known. Add a column r12, or give the study `sunspots`."
            )
        return epochs[0].r12

    @model_validator(mode="after")
    def _measurements_fit_the_circuits(self) -> Self:
        if not self.measurements:
            return self
        demands = {name: demand for demand in self.demands for name in demand.names}
        seen = set()
        for number, one in enumerate(self.measurements):
            with placed("measurements", number):
                if (demand := demands.get(one.circuit)) is None:
                    cure = suggest(one.circuit, demands)
                    raise PlacedError(
                        f"The study has no circuit '{one.circuit}'. {cure}", "circuit"
                    )
                if one.month.year is None:
                    raise PlacedError("The month needs its year. Write it like 2027-01.", "month")
                require_served((one.frequency_mhz,), demand.setup.tx_antenna, "frequency_mhz")
                require_served((one.frequency_mhz,), demand.setup.rx_antenna, "frequency_mhz")
                if (slot := (one.circuit, one.month, one.hour_utc, one.frequency_mhz)) in seen:
                    raise PlacedError(
                        "An earlier row has the same circuit, month, hour and frequency. Keep one "
                        "median, or give single readings a column time_utc."
                    )
                seen.add(slot)
        for name in sorted({one.circuit for one in self.measurements}):
            epochs = (epoch for timetable in demands[name].timetables for epoch in timetable.epochs)
            if undated := next((one.month for one in epochs if one.month.year is None), None):
                raise PlacedError(
                    f"Circuit '{name}' is predicted for {undated} of no year, so no measurement is "
                    "earlier than it. Write its months like 2027-01.",
                    "measurements",
                )
        _ = self.measured_r12
        return self
