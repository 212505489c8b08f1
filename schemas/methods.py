"""The HF methods: each is a frozen record of the choices that set it apart."""

# `choice` gives a field, and not a default that instances would share.
# ruff: noqa: RUF009

from collections.abc import Mapping
from dataclasses import MISSING, dataclass, field, fields, replace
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


@dataclass(frozen=True, kw_only=True)
class Switches:
    """How ITURHFProp 14.2 departs from `sg3`, in the order in which `reconcile` turns them on."""

    hour_early: bool = choice("The Sun and the noise are taken an hour before the maps", False)
    noise_by_time_zone: bool = choice(
        "Noise goes by whole time zones, and each block holds at its start", False
    )
    atnoon_unshifted: bool = choice("Noon absorption has the northern season in the south", False)
    absorption_along_mode: bool = choice(
        "Absorption is taken along each mode's own ray, with one gyrofrequency", False
    )
    six_hop_limit: bool = choice("No mode has more than six hops by F2, or three by E", False)
    muf_at_hop_length: bool = choice("Beyond dmax, the MUF is that of the real hop", False)
    gridded_maps: bool = choice(
        "The maps are read from a 1.5° grid, with its weights swapped in the south and west", False
    )
    r12_cap_throughout: bool = choice("R12 is capped at 160 for more than foF2", False)
    lh_by_time_zone: bool = choice("The auroral loss goes by whole time zones", False)
    night_foe: bool = choice("foE decays differently after sunset", False)
    sun_by_formula: bool = choice("The Sun's place comes from a short formula", False)
    f2_heights: bool = choice("The F2 layer's screening and mirror heights have two slips", False)
    fl_evening_and_september: bool = choice(
        "fL may fall sooner at dusk, and has no winter anomaly in the northern September", False
    )
    rop_simplified: bool = choice(
        "The operational MUF ignores the power, and takes a day that spans 00 UTC for night", False
    )
    muf_deciles_by_utc: bool = choice("The MUF's deciles go by UTC, and not by local time", False)
    fading_north_only: bool = choice("High-latitude fading is used only in the north", False)
    antenna_lookup: bool = choice(
        "Antenna tables are read with no floor or offset, and turned by whole degrees", False
    )


# Each switch, with what it does.
SWITCHES: dict[str, str] = {one.name: one.metadata["meaning"] for one in fields(Switches)}


@dataclass(frozen=True)
class Method(Switches, Choices):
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
    separate_long_path_losses: bool = choice(
        "Whether a long path has one loss below fL and one above fM, in place of (28)", False
    )
    averages_hours: bool = choice(
        "Whether the two models blend widely, and each hour is averaged with its neighbours", False
    )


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

_SG3_PLUS = replace(
    _SG3,
    name="sg3-plus",
    e_above_muf=AboveMufLoss(46, 0.5, 5, 81),
    modes_to_km=12_000,
    long_path_from_km=4000,
    separate_long_path_losses=True,
    averages_hours=True,
)

_ALL_ON: dict[str, Any] = dict.fromkeys(SWITCHES, True)
ITURHFPROP = replace(_SG3, name="iturhfprop-14.2", **_ALL_ON)

METHODS = {method.name: method for method in (_P533_9, _P533_14, _SG3, ITURHFPROP, _SG3_PLUS)}
DEFAULT_METHOD = _SG3.name


def switched(method: Method, switches: Mapping[str, Any]) -> Method:
    """The method with some switches set, under a name that tells which of them differ."""
    changed = [name for name in SWITCHES if switches.get(name) not in (None, getattr(method, name))]
    if changed and method not in (_SG3, ITURHFPROP):
        raise ValueError(
            f"The switches are defined over sg3, and not over {method.name}. Remove them, or use "
            f"the method sg3 or {ITURHFPROP.name}."
        )
    how = f" {'with' if method == _SG3 else 'without'} {', '.join(changed)}" if changed else ""
    return replace(method, name=method.name + how, **{name: switches[name] for name in changed})


def declared(methods: str) -> str:
    """Methods' names for a reader, who must never take sg3-plus for one of ITU's."""
    return methods.replace(_SG3_PLUS.name, f"{_SG3_PLUS.name} (not an ITU method)")


def plain_method_name(written: object) -> str:
    """p533-14 may be written as P.533-14."""
    return str(written).strip().lower().replace("p.", "p")
