"""The keys of a study's `lfmf` section."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Discriminator, Field, Tag, model_validator

from skywave.schemas.errors import suggest
from skywave.schemas.lfmf_methods import DEFAULT_LFMF_METHOD, LFMF_METHODS, LONGEST_KM
from skywave.schemas.methods import plain_method_name
from skywave.schemas.study.base import BY_NAME, ONE_OR_MANY, Name, Number, PlacedError, Section
from skywave.schemas.study.circuits import Coverage, End, Link
from skywave.schemas.study.places import Place
from skywave.schemas.study.settings import Decibels, Gain, Times, Transmitting
from skywave.schemas.values import FrequencyKhz

# The continent with its islands and seas, as far as the Urals, the Caucasus and the Bosporus.
_EUROPE = (
    (36, -11), (36, -2), (38, 9), (37.5, 11.5), (34.5, 13), (34.5, 26.5), (40, 26), (42, 30),
    (43, 40), (41, 49), (47, 52), (51, 59), (60, 59), (69, 66), (72, 55), (72, 15), (67, -25),
    (63, -25), (51, -11),
)  # fmt: skip

Distance = Annotated[Number, Field(ge=0, le=LONGEST_KM)]
Bearing = Annotated[Number, Field(ge=0, le=360)]


def _form(value: object) -> str:
    return "<curve>" if isinstance(value, Mapping) else "<value>"


GainByDistance = Annotated[
    Annotated[Gain, Tag("<value>")]
    | Annotated[dict[Distance, Gain], Field(min_length=2), Tag("<curve>")],
    Discriminator(_form),
]
GainByBearing = Annotated[
    Annotated[Gain, Tag("<value>")]
    | Annotated[dict[Bearing, Gain], Field(min_length=2), Tag("<curve>")],
    Discriminator(_form),
]


class Coast(Section):
    """The sea in front of one terminal, measured along the path (P.1147 §2.3)."""

    s1_km: Distance
    """From the terminal to the sea."""
    s2_km: Distance
    """From the terminal to the next land beyond the sea."""
    land_share: Annotated[Number, Field(gt=0, le=1)] = 0.5
    """The share of land between s2 and r2."""
    g0_db: Annotated[Number, Field(ge=0, le=20)] | None = None
    """G0 from Fig. 2. The default is a stand-in."""

    @model_validator(mode="after")
    def _land_lies_beyond_the_sea(self) -> Self:
        if self.s2_km < self.s1_km:
            raise PlacedError(
                "s2_km is less than s1_km. Measure both from the terminal: s1_km to the sea, and "
                "s2_km to the next land.",
                "s2_km",
            )
        return self


class Radiating(Transmitting):
    """An LF/MF transmitter's radiated power and antenna."""

    height_wavelengths: Annotated[Number, Field(ge=0.01, le=1)] | None = None
    """The mast's electrical height h/λ, for the stand-in for GV. The default is 0.25."""
    gv_db: GainByDistance | None = None
    """GV from Fig. 1, or a mapping of it by ground distance in km. The default is a stand-in."""
    gh_db: GainByBearing | None = None
    """GH, or a mapping of it by bearing in degrees. The default is 0."""
    layer: Literal["auto", "E", "F"] | None = None
    """The reflecting layer. The default, auto, is F where the wave passes the E layer at night."""

    @model_validator(mode="after")
    def _no_hf_antenna(self) -> Self:
        self.at_most_one_of("height_wavelengths", "gv_db")
        for key in ("tx_antenna", "tx_gain_db"):
            if getattr(self, key) is not None:
                raise PlacedError(f"{key} is for HF. Use height_wavelengths, gv_db or gh_db.", key)
        return self


class Interferer(Radiating):
    """Another transmitter on the same frequency. A station's name will do."""

    name: Name | None = None
    """The default is its station's."""
    tx: End = Field(alias="from")
    """A station's name, or its keys written out."""
    tx_sea: Coast | None = None
    """The sea in front of it."""
    rx_sea: Coast | None = None
    """The sea in front of the receiver, on the path from it."""

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, value: Any) -> Any:
        return value if isinstance(value, Mapping) else {"from": value}


class Broadcast(Radiating, Times):
    """What every entry gives."""

    frequency_khz: FrequencyKhz
    """From 150 to 1,700 kHz."""


class LfmfCircuit(Broadcast, Link):
    """An LF or MF circuit."""

    tx_sea: Coast | None = None
    """The sea in front of the transmitter. The default is no sea gain."""
    rx_sea: Coast | None = None
    """The sea in front of the receiver, likewise."""
    interferers: Annotated[tuple[Interferer, ...], ONE_OR_MANY] | None = None
    """Co-channel transmitters. Each adds a circuit, named `circuit/transmitter`."""


class LfmfArea(Broadcast, Coverage):
    """An LF or MF service area. Each of its points is a circuit, named `area:point`."""

    interferers: Annotated[tuple[Interferer, ...], ONE_OR_MANY] | None = None
    """Co-channel transmitters. Each adds an area, named `area/transmitter`."""

    @model_validator(mode="after")
    def _no_sea(self) -> Self:
        for number, other in enumerate(self.interferers or ()):
            if other.tx_sea or other.rx_sea:
                message = "Distances to the sea hold for one path. Give them in a circuit."
                raise PlacedError(message, "interferers", number)
        return self


class Separation(Broadcast):
    """How far from a transmitter its sky wave stays below a level."""

    name: Name
    tx: End = Field(alias="from")
    """The transmitter: a station's name, or its keys written out."""
    level_dbuv_m: Decibels
    """The field strength that is not to be exceeded."""
    bearings_deg: Annotated[tuple[Bearing, ...], ONE_OR_MANY] = tuple(map(float, range(0, 360, 45)))
    """The directions to look in."""


def _method_name(written: str) -> str:
    if (name := plain_method_name(written)) not in LFMF_METHODS:
        raise ValueError(f"'{written}' is no LF/MF method. {suggest(name, LFMF_METHODS)}")
    return name


def _outline(corners: tuple[Place, ...]) -> tuple[Place, ...]:
    if len(corners) in (1, 2):
        raise ValueError("An outline needs three corners or more. For no Europe, write false.")
    return corners


class Lfmf(Radiating, Times):
    """LF and MF sky wave by P.1147, and the settings that hold where an entry gives none."""

    method: Annotated[str, AfterValidator(_method_name), Field(examples=list(LFMF_METHODS))] = (
        DEFAULT_LFMF_METHOD
    )
    """p1147-0 or p1147-4."""
    europe: Annotated[
        tuple[Place, ...],
        BeforeValidator(lambda value: () if value is False else value),
        AfterValidator(_outline),
    ] = Field(default=_EUROPE, validate_default=True)
    """The corners of the outline within which b = 1 (P.1147 §2.8), or false for nowhere."""
    circuits: Annotated[tuple[LfmfCircuit, ...], BY_NAME] = ()
    areas: Annotated[tuple[LfmfArea, ...], BY_NAME] = ()
    separations: Annotated[tuple[Separation, ...], BY_NAME] = ()
