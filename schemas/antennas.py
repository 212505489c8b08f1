"""What an antenna is: its kind, its dimensions and the ground under it.

Where it points and which bands it serves belong to its installation, not to these models.
"""

from collections.abc import Mapping
from itertools import pairwise
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, TypeAdapter, model_validator

from skywave.schemas.antenna_notation import expand_notation, split_notation
from skywave.schemas.errors import suggest

_LOWEST_GAIN_DBI, _HIGHEST_GAIN_DBI = -1000, 60


class _Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


class Ground(_Frozen):
    """Flat, uniform ground. The default is average ground."""

    conductivity_s_per_m: float = Field(0.005, ge=1e-6, le=1e8, description="Sea water has 5.")
    permittivity: float = Field(13, ge=1, le=100, description="Relative. Sea water has 80.")


class OverGround(_Frozen):
    """An antenna whose pattern is worked out from its wires and the ground."""

    ground: Ground = Field(default_factory=Ground, description="The ground that reflects.")


class Isotropic(_Frozen):
    """0 dBi in every direction."""

    type: Literal["isotropic"] = "isotropic"


class DipoleArray(OverGround):
    """Half-wave dipoles, half a wavelength apart at the design frequency."""

    height_wavelengths: float = Field(
        ge=0.05, le=5, description="Height of the lowest dipoles, at the design frequency."
    )
    design_frequency_mhz: float | None = Field(
        None, ge=1.5, le=50, description="What it is cut for. Left out: each working frequency."
    )
    design_ratio: float | None = Field(
        None, ge=0.7, le=1.4, description="Or each working frequency over what it is cut for."
    )

    @model_validator(mode="after")
    def _one_design(self) -> Self:
        if self.design_frequency_mhz and self.design_ratio:
            raise ValueError("Give design_frequency_mhz or design_ratio, not both.")
        return self


class Curtain(DipoleArray):
    """Centre-fed horizontal dipoles in an upright plane: HR m/n/h, or H m/n/h."""

    type: Literal["curtain"] = "curtain"
    dipoles_wide: int = Field(ge=1, le=16, description="Dipoles end to end in each row (m).")
    dipoles_high: int = Field(ge=1, le=16, description="Rows, one above another (n).")
    column_spacing_wavelengths: float | None = Field(
        None, ge=0.5, le=1.5, description="Between centres, at the design frequency. Default 0.5."
    )
    slew_deg: float = Field(0, ge=-45, le=45, description="Nominal slew of the beam, clockwise.")
    reflector: Literal["screen", "tuned", "none"] = Field(
        "screen", description="An aperiodic screen of wires, a curtain of tuned dipoles, or none."
    )
    reflector_distance_wavelengths: float = Field(
        0.25, ge=0.05, le=0.5, description="From dipoles to reflector, at the design frequency."
    )
    reflector_current_ratio: float | None = Field(
        None, ge=0, le=1, description="Of a tuned reflector's current to the dipoles'. Default 0.7."
    )
    screen_spacing_wavelengths: float = Field(
        0.025, ge=0.005, le=0.2, description="Between the screen's wires, at the design frequency."
    )
    screen_wire_diameter_mm: float = Field(3, ge=0.5, le=20, description="Of the screen's wires.")

    @model_validator(mode="after")
    def _slew_needs_width(self) -> Self:
        if self.slew_deg and self.dipoles_wide == 1:
            raise ValueError("A curtain one dipole wide cannot slew. Turn its bearing instead.")
        return self


class Tropical(DipoleArray):
    """Dipoles in phase in a level plane, which fire upward: T m/n/h."""

    type: Literal["tropical"] = "tropical"
    dipoles_wide: int = Field(ge=1, le=16, description="Dipoles end to end in each row (m).")
    dipoles_deep: int = Field(ge=1, le=16, description="Rows, one behind another (n).")


class Quadrant(DipoleArray):
    """Two level half-wave arms at a right angle, fed at the corner: HQ n/h."""

    type: Literal["quadrant"] = "quadrant"
    dipoles_high: int = Field(1, ge=1, le=16, description="Pairs of arms, one above another (n).")


def _in_one_unit(keys: Any, **default_wavelengths: float) -> Any:
    """Have each size in metres or in wavelengths, so that a stored model shows its defaults."""
    if not isinstance(keys, Mapping):
        return keys
    for size, default in default_wavelengths.items():
        metres, wavelengths = f"{size}_m", f"{size}_wavelengths"
        if keys.get(metres) is None and keys.get(wavelengths) is None:
            keys = {**keys, wavelengths: default}
        elif keys.get(metres) is not None and keys.get(wavelengths) is not None:
            raise ValueError(f"Give {metres} or {wavelengths}, not both.")
    return keys


class Dipole(OverGround):
    """A centre-fed horizontal wire. Its boresight is broadside."""

    type: Literal["dipole"] = "dipole"
    length_m: float | None = Field(None, ge=0.5, le=500, description="From tip to tip.")
    length_wavelengths: float | None = Field(
        None, ge=0.01, le=10, description="The same, at each working frequency. Default 0.5."
    )
    height_m: float | None = Field(None, ge=0.5, le=300, description="Above the ground.")
    height_wavelengths: float | None = Field(
        None, ge=0.01, le=10, description="The same, at each working frequency. Default 0.5."
    )

    @model_validator(mode="before")
    @classmethod
    def _sizes(cls, keys: Any) -> Any:
        return _in_one_unit(keys, length=0.5, height=0.5)


class InvertedV(OverGround):
    """A centre-fed wire whose arms slope down from one mast. Its boresight is broadside."""

    type: Literal["inverted_v"] = "inverted_v"
    length_m: float | None = Field(None, ge=0.5, le=500, description="Of both arms together.")
    length_wavelengths: float | None = Field(
        None, ge=0.01, le=10, description="The same, at each working frequency. Default 0.5."
    )
    height_m: float = Field(10, ge=1, le=300, description="Of the apex, where it is fed.")
    apex_angle_deg: float = Field(120, ge=60, le=180, description="Between the arms.")
    end_height_m: float = Field(
        1, ge=0.1, le=300, description="The arms are spread wider if they would hang below this."
    )

    @model_validator(mode="before")
    @classmethod
    def _sizes(cls, keys: Any) -> Any:
        return _in_one_unit(keys, length=0.5)

    @model_validator(mode="after")
    def _ends_hang_down(self) -> Self:
        if self.end_height_m > self.height_m:
            raise ValueError("The ends lie above the apex. Make end_height_m at most height_m.")
        return self


class Vertical(OverGround):
    """An upright wire, fed against the ground at its foot."""

    loss_resistance_ohm: float = Field(
        0, ge=0, le=1000, description="Of the earth system and the tuner, in series at the foot."
    )


class Monopole(Vertical):
    """A mast or wire on an earth system."""

    type: Literal["monopole"] = "monopole"
    height_m: float | None = Field(None, ge=0.5, le=300, description="From foot to tip.")
    height_wavelengths: float | None = Field(
        None, ge=0.01, le=2, description="The same, at each working frequency. Default 0.25."
    )

    @model_validator(mode="before")
    @classmethod
    def _sizes(cls, keys: Any) -> Any:
        return _in_one_unit(keys, height=0.25)


class Whip(Vertical):
    """A short rod at ground level. The default is a listener's."""

    type: Literal["whip"] = "whip"
    length_m: float = Field(1, ge=0.3, le=15, description="From foot to tip.")


class LogPeriodic(OverGround):
    """Horizontal dipoles on a crossed feeder. The boresight is past the shortest."""

    type: Literal["log_periodic"] = "log_periodic"
    elements: int = Field(ge=3, le=60, description="Number of dipoles.")
    boom_length_m: float = Field(
        ge=1, le=300, description="Between the centres of the shortest and the longest dipole."
    )
    shortest_height_m: float = Field(ge=0.5, le=300, description="Of the shortest dipole.")
    longest_height_m: float = Field(ge=0.5, le=300, description="Of the longest dipole.")
    shortest_half_length_m: float = Field(ge=0.2, le=100, description="From its centre to a tip.")
    longest_half_length_m: float = Field(ge=0.2, le=100, description="From its centre to a tip.")
    feeder_impedance_ohm: float = Field(ge=20, le=1000, description="Of the line along the boom.")

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        if self.shortest_half_length_m >= self.longest_half_length_m:
            raise ValueError("Make shortest_half_length_m less than longest_half_length_m.")
        if abs(self.longest_height_m - self.shortest_height_m) > self.boom_length_m:
            raise ValueError("Make boom_length_m at least the difference between the two heights.")
        return self


class Rhombic(OverGround):
    """A level, terminated rhombus. The boresight is past the termination."""

    type: Literal["rhombic"] = "rhombic"
    leg_length_m: float = Field(ge=10, le=500, description="Of each of the four sides.")
    half_obtuse_angle_deg: float = Field(
        ge=45, le=89, description="Half the inner angle at a side corner."
    )
    height_m: float = Field(ge=1, le=300, description="Above the ground.")


def _gain_row(row: Any) -> str:
    words = row.split() if isinstance(row, str) else row
    if not isinstance(words, list | tuple) or not 2 <= len(words) <= 901:
        raise ValueError("Give 2 to 901 gains, at even steps of elevation from 0° to 90°.")
    for word in words:
        try:
            if _LOWEST_GAIN_DBI <= float(word) <= _HIGHEST_GAIN_DBI:
                continue
        except (TypeError, ValueError):
            pass
        raise ValueError(
            f"'{word}' is no gain. Give a number from {_LOWEST_GAIN_DBI} to {_HIGHEST_GAIN_DBI}."
        )
    return " ".join(map(str, words))


# Kept as text: a full pattern's 32,760 gains then hash and dump as 360 values.
_GainRow = Annotated[str, BeforeValidator(_gain_row, json_schema_input_type=str | list[float])]


class ElevationTable(_Frozen):
    """Gain by elevation, the same at every azimuth and frequency: file type 11."""

    type: Literal["elevation_table"] = "elevation_table"
    gains_dbi: _GainRow = Field(repr=False, description="At even steps from 0° to 90°.")


class _Rows(_Frozen):
    gains_dbi: tuple[_GainRow, ...] = Field(
        min_length=1, max_length=720, repr=False, description="Rows, each from 0° to 90° up."
    )

    @model_validator(mode="after")
    def _rows_are_alike(self) -> Self:
        if len({row.count(" ") for row in self.gains_dbi}) > 1:
            raise ValueError("Give every row of gains_dbi the same number of gains.")
        return self


class AzimuthTable(_Rows):
    """A row for each even step of azimuth, clockwise from the boresight: file type 13."""

    type: Literal["azimuth_table"] = "azimuth_table"


class FrequencyTable(_Rows):
    """A row for each frequency, the same at every azimuth: file type 14."""

    type: Literal["frequency_table"] = "frequency_table"
    frequencies_mhz: tuple[Annotated[float, Field(gt=0, le=100)], ...] = Field(
        description="Of the rows, rising."
    )

    @model_validator(mode="after")
    def _a_frequency_for_each_row(self) -> Self:
        rising = all(low < high for low, high in pairwise(self.frequencies_mhz))
        if not rising or len(self.frequencies_mhz) != len(self.gains_dbi):
            raise ValueError("Give frequencies_mhz in rising order, one for each row of gains_dbi.")
        return self


_Worked = (
    Curtain | Tropical | Quadrant | Dipole | InvertedV | Monopole | Whip | LogPeriodic | Rhombic
)
_Model = Isotropic | _Worked | ElevationTable | AzimuthTable | FrequencyTable
_TYPES = [model.model_fields["type"].default for model in get_args(_Model)]


def _spell_out(given: Any) -> Any:
    """Turn a name or a notation, alone or as the `type` of other keys, into plain keys."""
    keys = {"type": given} if isinstance(given, str) else given
    if not isinstance(keys, Mapping):
        return given
    if not isinstance(written := keys.get("type"), str):
        raise ValueError(f"The antenna needs a type. {suggest('', _TYPES)}")
    if notation := split_notation(written):
        implied = expand_notation(*notation)
        if twice := sorted(implied.keys() & keys.keys() - {"type", "reflector"}):
            raise ValueError(f"'{written}' already gives {twice[0]}. Leave one of them out.")
        return {**implied, **keys, "type": implied["type"]}
    name = "_".join(written.lower().replace("-", " ").split())
    if name not in _TYPES:
        raise ValueError(
            f"'{written}' is no antenna type, nor a notation such as HR 4/4/0.5. "
            + suggest(name, _TYPES)
        )
    return {**keys, "type": name}


_Tagged = Annotated[_Model, Field(discriminator="type")]
AntennaModel = Annotated[_Tagged, BeforeValidator(_spell_out, json_schema_input_type=_Tagged | str)]
ANTENNA_MODEL: TypeAdapter[AntennaModel] = TypeAdapter(AntennaModel, config={"defer_build": True})
