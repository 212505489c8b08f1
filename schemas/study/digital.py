"""A digital system: what it bears of echoes and fading, and the errors that it allows."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from skywave.schemas.study.base import Number, PlacedError, Section

Spread = Annotated[Number, Field(ge=0, le=1000)]

_GO_TOGETHER = (
    ("amplitude_ratio_db", "time_window_ms", "frequency_window_hz"),
    ("max_time_spread_ms", "max_frequency_spread_hz"),
    ("bit_error_ratio", "frame_bits"),
)


class Digital(Section):
    """Give any of three groups: P.533's ratio and windows, P.842's spreads, or a frame's errors."""

    amplitude_ratio_db: Annotated[Number, Field(ge=0, le=100)] | None = None
    """A: a mode counts if it is less than this far below the strongest."""
    time_window_ms: Spread | None = None
    """Tw: modes that arrive this soon after the first help, and later ones interfere."""
    frequency_window_hz: Spread | None = None
    """Fw: the whole width, about the carrier, within which scatter does no harm."""
    required_echo_sir_db: Annotated[Number, Field(ge=-100, le=200)] | None = None
    """Required ratio of the signal to late modes and scatter, raised by A. The default is 0."""
    max_time_spread_ms: Spread | None = None
    """T0: the time spread that the system bears, at 10 dB below the peak."""
    max_frequency_spread_hz: Spread | None = None
    """F0: the frequency dispersion that it bears, likewise."""
    bit_error_ratio: Annotated[Number, Field(ge=0, le=0.5)] | None = None
    """The BER at the required S/N."""
    frame_bits: Annotated[int, Field(ge=1, le=1_000_000_000)] | None = None
    """The length of a frame."""

    @model_validator(mode="after")
    def _whole_groups(self) -> Self:
        given = [name for name, value in self if value is not None]
        if not given:
            groups = "; or ".join(", ".join(group) for group in _GO_TOGETHER)
            raise ValueError(f"The digital system is empty. Give {groups}.")
        for name in given:
            group = next((group for group in _GO_TOGETHER if name in group), _GO_TOGETHER[0])
            if missing := [other for other in group if other not in given]:
                raise PlacedError(f"{name} needs {' and '.join(missing)} beside it.", name)
        return self
