"""The HF methods: each is a frozen record of the choices that set it apart."""

from dataclasses import dataclass, replace
from typing import Literal


@dataclass(frozen=True)
class Choices:
    """A record that steps may take as a parameter. It is stored with the run."""

    name: str


@dataclass(frozen=True)
class AboveMufLoss:
    """Lm = min(scale · (f/fb − 1)^exponent + offset, limit), in dB, above the MUF."""

    scale_db: float
    exponent: float
    offset_db: float
    limit_db: float


@dataclass(frozen=True)
class Method(Choices):
    """An edition or revision of P.533. docs/methods.md sets them side by side.

    A field's default is what held for the runs that were stored without that field.
    """

    fof2_r12_cap: float
    dmax_cap_km: float | None
    screening_range_km: float
    absorption_at_penetration_points: bool
    exponent_dip_height_km: Literal[100, 300]
    e_above_muf: AboveMufLoss
    f2_above_muf: AboveMufLoss
    f2_above_muf_beyond_3000_km: AboveMufLoss
    lz_db: float
    fl_hop_limit_km: float
    fm_hop_min_elevation_deg: float | None
    fg_from_hop_length: bool
    uses_season_factor: bool
    northern_september_anomaly: float
    fl_decays_from_last_value: bool
    long_path_constant_db: float
    ly_db: float
    # With no limit to their length, the hops of the lowest E mode leave above 3°.
    e_hop_limit_km: float | None = None
    modes_to_km: float = 9000
    long_path_from_km: float = 7000
    minute_past_hour: int = 0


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
