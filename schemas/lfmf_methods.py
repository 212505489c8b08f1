"""The LF/MF methods: each is a frozen record of the choices that set it apart."""

from dataclasses import dataclass, replace

from skywave.schemas.methods import Choices

# The lengths of path for which P.1147 holds (§1).
SHORTEST_KM, LONGEST_KM = 50, 12_000


@dataclass(frozen=True)
class LfmfMethod(Choices):
    """An edition of P.1147. docs/lfmf.md sets them side by side.

    Above `root_law_above_khz`, equations (10b) and (11b) hold, and A is the band's constant.
    `field_model` names the installed IGRF once a run is planned, and `undated_year` is the year
    taken for a month that has none.
    """

    root_law_above_khz: float
    lf_constant_db: float
    mf_constant_db: float
    gives_one_percent: bool
    field_model: str = ""
    undated_year: int = 2025


_P1147_0 = LfmfMethod(
    name="p1147-0",
    root_law_above_khz=1600,
    lf_constant_db=107,
    mf_constant_db=107,
    gives_one_percent=False,
)

_P1147_4 = replace(
    _P1147_0, name="p1147-4", root_law_above_khz=0, lf_constant_db=110.2, gives_one_percent=True
)

LFMF_METHODS = {method.name: method for method in (_P1147_0, _P1147_4)}
DEFAULT_LFMF_METHOD = _P1147_0.name
