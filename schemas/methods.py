"""The HF methods: each is a frozen record of the choices that set it apart."""

# `choice` gives a field, and not a default that instances would share.
# ruff: noqa: RUF009

from dataclasses import MISSING, dataclass, field, replace
from typing import Any, Literal


def choice(meaning: str, default: Any = MISSING) -> Any:
    """A field of a record. Its default is what held for the runs that were stored without it."""
    return field(default=default, metadata={"meaning": meaning})


@dataclass(frozen=True)
class Choices:
    """A record that steps may read. It is stored with the run."""

    name: str = choice("Name of the method")


@dataclass(frozen=True)
class AboveMufLoss:
    """Lm = min(scale · (f/fb − 1)^exponent + offset, limit), in dB, above the MUF."""

    scale_db: float = choice("scale")
    exponent: float = choice("exponent")
    offset_db: float = choice("offset")
    limit_db: float = choice("limit")


@dataclass(frozen=True)
class Method(Choices):
    """An edition or revision of P.533. docs/methods.md sets them side by side."""

    fof2_r12_cap: float = choice("Highest R12 for the maps of foF2")
    dmax_cap_km: float | None = choice("Highest dmax for basic MUFs and the choice of modes")
    screening_range_km: float = choice("Longest path on which the E layer screens")
    absorption_at_penetration_points: bool = choice(
        "Whether absorption is taken where the ray crosses 90 km, and not at the control points"
    )
    exponent_dip_height_km: Literal[100, 300] = choice("Height of the dip behind the exponent p")
    e_above_muf: AboveMufLoss = choice("Above-the-MUF loss of E modes")
    f2_above_muf: AboveMufLoss = choice("Above-the-MUF loss of F2 modes up to 3,000 km")
    f2_above_muf_beyond_3000_km: AboveMufLoss = choice("Above-the-MUF loss of F2 modes beyond that")
    lz_db: float = choice("Lz, the loss not otherwise included")
    fl_hop_limit_km: float = choice("Longest hop behind fL")
    fm_hop_min_elevation_deg: float | None = choice("Elevation below which fM takes one more hop")
    fg_from_hop_length: bool = choice("Whether fg goes by the hop's length, and not by 3,000 km")
    uses_season_factor: bool = choice("Whether fL has the factor I of Table 4")
    northern_september_anomaly: float = choice("Aw at 60° N in September")
    fl_decays_from_last_value: bool = choice(
        "Whether fL decays at dusk from its last value, and not from twice fLN"
    )
    long_path_constant_db: float = choice("The constant in equation (28)")
    ly_db: float = choice("Ly, the loss not otherwise included on long paths")
    e_hop_limit_km: float | None = choice(
        "Longest hop of the lowest E mode. If null, that mode leaves above 3°", None
    )
    modes_to_km: float = choice("Longest path whose modes are worked out", 9000)
    long_path_from_km: float = choice("Shortest path for the long-path model", 7000)
    minute_past_hour: int = choice("Minutes past each hour that the predictions are for", 0)


_P533_9 = Method(
    name="p533-9",
    fof2_r12_cap=150,
    dmax_cap_km=None,
    screening_range_km=9000,
    absorption_at_penetration_points=False,
    exponent_dip_height_km=300,
    e_above_muf=AboveMufLoss(130, 2, 0, 81),
    f2_above_muf=AboveMufLoss(36, 0.5, 0, 62),
    f2_above_muf_beyond_3000_km=AboveMufLoss(36, 0.5, 0, 62),
    lz_db=9.9,
    fl_hop_limit_km=4000,
    fm_hop_min_elevation_deg=None,
    fg_from_hop_length=False,
    uses_season_factor=True,
    northern_september_anomaly=1.0,
    fl_decays_from_last_value=False,
    long_path_constant_db=-36.4,
    ly_db=-3.7,
    e_hop_limit_km=2000,
)

_P533_14 = replace(
    _P533_9,
    name="p533-14",
    fof2_r12_cap=160,
    dmax_cap_km=4000,
    screening_range_km=4000,
    absorption_at_penetration_points=True,
    exponent_dip_height_km=100,
    lz_db=8.72,
    fl_hop_limit_km=3000,
    fm_hop_min_elevation_deg=3,
    fg_from_hop_length=True,
    uses_season_factor=False,
    northern_september_anomaly=1.01,
    fl_decays_from_last_value=True,
    long_path_constant_db=-30,
    ly_db=-0.14,
    e_hop_limit_km=None,
)

_SG3 = replace(
    _P533_14,
    name="sg3",
    e_above_muf=AboveMufLoss(46, 0.5, 5, 58),
    f2_above_muf=AboveMufLoss(36, 0.5, 5, 60),
    f2_above_muf_beyond_3000_km=AboveMufLoss(70, 1, 8, 80),
    lz_db=9.14,
    ly_db=-0.17,
)

METHODS = {method.name: method for method in (_P533_9, _P533_14, _SG3)}
DEFAULT_METHOD = _SG3.name


def plain_method_name(written: object) -> str:
    """p533-14 may be written as P.533-14."""
    return str(written).strip().lower().replace("p.", "p")
