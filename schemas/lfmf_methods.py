"""The LF/MF methods: each is a frozen record of the choices that set it apart."""

from dataclasses import dataclass, replace

from skywave.schemas.methods import Choices, choice

# The lengths of path for which P.1147 holds (§1).
SHORTEST_KM, LONGEST_KM = 50, 12_000


@dataclass(frozen=True)
class LfmfMethod(Choices):
    """An edition of P.1147. docs/lfmf.md sets them side by side."""

    root_law_above_khz: float = choice("Frequency above which equations (10b) and (11b) hold")
    lf_constant_db: float = choice("A at LF, with equation (10b)")
    mf_constant_db: float = choice("A at MF, with equation (10b)")
    gives_one_percent: bool = choice("Whether the edition gives the field for 1 % of the time")
    field_model: str = choice("The IGRF that was installed when the run was planned", "")
    undated_year: int = choice("The year taken for a month that has none", 2025)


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
