"""The settings that a study, a station, a circuit or an area may give."""

from datetime import UTC, datetime
from functools import lru_cache
from typing import Annotated, Any, Self

from pydantic import (
    AfterValidator,
    AliasChoices,
    BeforeValidator,
    Discriminator,
    Field,
    Tag,
    ValidationInfo,
    model_validator,
)

from skywave.schemas.emissions import EMISSIONS, emission_name
from skywave.schemas.study.base import ONE_OR_MANY, Name, Number, PlacedError, Section
from skywave.schemas.study.digital import Digital
from skywave.schemas.study.fading import Fading
from skywave.schemas.study.installations import Antennas
from skywave.schemas.study.noise import noise_name
from skywave.schemas.values import (
    Flag,
    FrequencyMhz,
    Hour,
    Month,
    parse_months,
    parse_power_kw,
    with_hour_ranges,
)
from skywave.schemas.values.bands import with_bands

MAX_POWER_KW = 100_000


def _power_with_unit(text: str) -> str:
    if not 0 < parse_power_kw(text) <= MAX_POWER_KW:
        raise ValueError(f"The power '{text}' is out of range. Use up to {MAX_POWER_KW:,} kW.")
    return text


_months_in = lru_cache(maxsize=1024)(parse_months)


def _months(value: object, info: ValidationInfo) -> tuple[Month, ...]:
    """`current` and `next` count from the context's `today`, which a late run sets back."""
    today = (info.context or {}).get("today") or datetime.now(UTC).date()
    if isinstance(value, str):
        return _months_in(value, today)
    return parse_months(value, today)


def _r12_form(value: object) -> str:
    return "<by month>" if hasattr(value, "keys") else "<values>"


Months = Annotated[
    tuple[Month, ...], BeforeValidator(_months, json_schema_input_type=str | int | list[str | int])
]
Hours = Annotated[tuple[Hour, ...], BeforeValidator(with_hour_ranges), ONE_OR_MANY]
Frequencies = Annotated[tuple[FrequencyMhz, ...], BeforeValidator(with_bands), ONE_OR_MANY]
EmissionName = Annotated[str, AfterValidator(emission_name), Field(examples=list(EMISSIONS))]
R12 = Annotated[Number, Field(ge=0, le=300)]
R12s = Annotated[
    Annotated[tuple[R12, ...], ONE_OR_MANY, Tag("<values>")]
    | Annotated[dict[Month, R12], Tag("<by month>")],
    Discriminator(_r12_form),
]
Decibels = Annotated[Number, Field(ge=-100, le=200)]
Gain = Annotated[Number, Field(ge=-100, le=60)]
Percentage = Annotated[Number, Field(gt=0, lt=100)]


def _or(*names: str) -> Any:
    """An optional key that has other spellings, as a circuit list's columns do."""
    return Field(default=None, validation_alias=AliasChoices(*names))


class Transmitting(Section):
    """The transmitting end's settings. Give the power in one way."""

    power_kw: Annotated[Number, Field(ge=1e-12, le=MAX_POWER_KW)] | None = None
    """Transmitter power in kW. The default is 1."""
    power_w: Annotated[Number, Field(ge=1e-9, le=1e8)] | None = None
    """Transmitter power in W."""
    power_dbw: Annotated[Number, Field(ge=-90, le=80)] | None = None
    """Transmitter power in dBW."""
    power: Annotated[str, AfterValidator(_power_with_unit)] | None = None
    """Transmitter power with its unit, such as `400 W`."""
    tx_antenna: Antennas | None = None
    """The transmitting antenna, or one for each band. The default is isotropic."""
    tx_gain_db: Gain | None = None
    """Gain added to the transmitting antenna's. The default is 0."""

    @model_validator(mode="after")
    def _one_power(self) -> Self:
        self.at_most_one_of("power_kw", "power_w", "power_dbw", "power")
        return self

    @property
    def kilowatts(self) -> float | None:
        if self.power_w is not None:
            return self.power_w / 1000
        if self.power_dbw is not None:
            return float(10 ** (self.power_dbw / 10 - 3))
        return self.power_kw if self.power is None else parse_power_kw(self.power)


class Receiving(Section):
    """The receiving end's settings."""

    noise: Annotated[str, AfterValidator(noise_name)] | None = None
    """Man-made noise: city, residential, rural (the default), quiet_rural, or a level."""
    rx_antenna: Antennas | None = None
    """The receiving antenna, or one for each band. The default is isotropic."""
    rx_gain_db: Gain | None = None
    """Gain added to the receiving antenna's. The default is 0."""


class Grade(Section):
    """A grade of service: the S/N that it needs, given in one way."""

    required_snr_db: Decibels | None = None
    """Required S/N in the bandwidth. The default is 10."""
    required_snr_db_hz: Decibels | None = None
    """Required S/N in 1 Hz, as VOACAP and ITU-R F.339 give it."""
    emission: EmissionName | None = None
    """SSB, CW, FT8, AM or data. It sets the bandwidth and required S/N, unless they are given."""

    @model_validator(mode="after")
    def _one_snr(self) -> Self:
        self.at_most_one_of("required_snr_db", "required_snr_db_hz")
        return self

    @property
    def is_given(self) -> bool:
        return self.has_snr or self.emission is not None

    @property
    def has_snr(self) -> bool:
        return self.required_snr_db is not None or self.required_snr_db_hz is not None


class Times(Section):
    """When to predict."""

    months: Months | None = _or("months", "month")
    """A month (2027-01, January or 1), a list, a range (nov..feb), `current`, `next` or `all`."""
    r12: R12s | None = None
    """Sunspot number (version 1): one, a list to try in every month, or a mapping by month."""
    hours_utc: Hours | None = _or("hours_utc", "hour_utc", "hours")
    """Whole hours, or ranges such as 6-18. The default is all 24."""


class Settings(Grade, Receiving, Transmitting, Times):
    """What holds for a circuit: its own value, or else its station's, or else the study's."""

    frequencies_mhz: Frequencies | None = _or("frequencies_mhz", "frequency_mhz")
    """Frequencies from 2 to 30 MHz, or bands such as 4.438-4.65 and `4.438-4.65 step 0.05`."""
    long_path: Flag | None = None
    """Go the long way round. The default is the short way."""
    min_elevation_deg: Annotated[Number, Field(ge=0, le=80)] | None = None
    """The lowest take-off angle that counts. The default is no limit."""
    bandwidth_hz: Annotated[Number, Field(ge=0.001, le=1e6)] | None = None
    """Receiver bandwidth. The default is 3,000."""
    grades: Annotated[dict[Name, Grade], Field(min_length=1)] | None = None
    """Grades of service by name, in place of one required S/N. The first is the main one."""
    time_percentages: Annotated[tuple[Percentage, ...], ONE_OR_MANY] | None = None
    """Percentages of time for which to give the field strength, power and S/N exceeded."""
    fading: Fading | None = None
    """The signal's decile deviations, in place of those that P.842 gives."""
    operational_ratio: Annotated[Number, Field(ge=1, le=2)] | None = None
    """Rop, an F2 mode's operational MUF over its basic MUF, in place of P.1240's table."""
    digital: Digital | None = None
    """The digital system, for reliabilities that allow for spreading in time and frequency."""
    planning: Flag | None = None
    """Add the LUF, mode delays, P.1240's MUF and a frequency plan. The default is true only for
    circuits that are predicted at all 24 hours, in a study of up to 100 circuits."""
    wanted_reliability_pct: Annotated[Number, Field(gt=0, le=100)] | None = None
    """The BCR that the frequency plan seeks at every hour. The default is 90."""

    @model_validator(mode="after")
    def _one_requirement(self) -> Self:
        self.at_most_one_of("required_snr_db", "required_snr_db_hz", "grades")
        for name, grade in (self.grades or {}).items():
            if not grade.is_given:
                cure = "Give required_snr_db or required_snr_db_hz, or an emission."
                raise PlacedError(cure, "grades", name)
        return self

    @property
    def receiver_bandwidth_hz(self) -> float | None:
        """As given here, or else that of the emission, or of the main grade's."""
        if self.bandwidth_hz is not None:
            return self.bandwidth_hz
        emission = self.emission or next(iter((self.grades or {"": self}).values())).emission
        return EMISSIONS[emission].bandwidth_hz if emission else None
