"""A whole study: the core, with the sections that each kind of work adds to it."""

from collections.abc import Sequence
from typing import Any, Literal, Self

from pydantic import model_validator

from skywave.schemas.study.circuit_list import CircuitList
from skywave.schemas.study.circuits import Circuit
from skywave.schemas.study.core import MAX_CIRCUITS
from skywave.schemas.study.demand import placed
from skywave.schemas.study.frequency_groups import WithFrequencyGroups
from skywave.schemas.study.lfmf import WithLfmf
from skywave.schemas.study.measurements import WithMeasurements
from skywave.schemas.study.networks import WithNetworks
from skywave.schemas.study.own_tables import WithOwnTables
from skywave.schemas.study.resolve import DEFAULTS, timetable_of
from skywave.schemas.study.schedule import WithSchedule
from skywave.schemas.study.sunspots import WithSunspots

MAX_PREDICTIONS = 1_000_000_000


def _refuse_beyond_limit(predictions: int) -> None:
    if predictions > MAX_PREDICTIONS:
        raise ValueError(
            f"The study asks for {predictions:,} predictions, and the limit is "
            f"{MAX_PREDICTIONS:,}. Split it, or ask for fewer points, months, hours or frequencies."
        )


class Study(
    WithOwnTables,
    WithFrequencyGroups,
    WithMeasurements,
    WithSunspots,
    WithSchedule,
    WithLfmf,
    WithNetworks,
):
    """What to predict. A setting at the top holds wherever a circuit gives none of its own."""

    store: Literal["all", "results"] = "all"
    """`results` keeps no working, for large maps. `explain` then recomputes what it shows."""

    @model_validator(mode="after")
    def _asks_for_a_sensible_amount(self) -> Self:
        self._refuse_large_grids()
        if not (size := self.predictions_asked()):
            raise ValueError("The study has nothing to predict. Add circuits or areas.")
        _refuse_beyond_limit(size)
        return self

    def _refuse_large_grids(self) -> None:
        """By their sizes alone, before any point is laid out."""
        lfmf_areas = self.lfmf.areas if self.lfmf else ()
        grids = [area.grid for area in self.areas] + [area.grid for area in lfmf_areas]
        if sum(grid.size for grid in grids if grid) > MAX_CIRCUITS:
            raise ValueError(f"A study may have {MAX_CIRCUITS:,} circuits. Split it.")
        predictions = 0
        for number, area in enumerate(self.areas):
            if area.grid:
                with placed("areas", number):
                    predictions += area.grid.size * timetable_of(area, self).size
        _refuse_beyond_limit(predictions)

    def as_json(self) -> dict[str, Any]:
        """The study with nothing left to look up or default, from which it can be read again."""
        if isinstance(self.circuits, CircuitList):
            circuits = self.circuits.as_json(lambda its: self._dumped(its, "circuits")["circuits"])
            written = self._dumped(()) | {"circuits": circuits}
        else:
            written = self._dumped(self.circuits)
        defaults = {key: getattr(DEFAULTS, key) for key in DEFAULTS.model_fields_set}
        if self.kilowatts is not None:
            del defaults["power_kw"]
        if self.receiver_bandwidth_hz is not None:
            del defaults["bandwidth_hz"]
        if self.grades or self.is_given:
            del defaults["required_snr_db"]
        return written | {
            key: list(value) if isinstance(value, tuple) else value
            for key, value in sorted(defaults.items())
            if key not in written and value != ()
        }

    def _dumped(self, circuits: Sequence[Circuit], only: str | None = None) -> dict[str, Any]:
        """With these circuits in place of its own."""
        study = self.model_copy(update={"circuits": circuits})
        return study.model_dump(mode="json", exclude_none=True, include={only} if only else None)
