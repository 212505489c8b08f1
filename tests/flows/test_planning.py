import pytest

from skywave.flows.planning import plan
from skywave.formats.studies import load_study
from skywave.schemas.errors import InputError

ENDS = {"from": "oslo", "to": "rome"}
STUDY = {
    "name": "large",
    "stations": {"oslo": "JO59", "rome": "JN61", "bath": "IO81"},
    "months": "all",
    "r12": list(range(100)),
    "frequencies_mhz": list(range(2, 30)) + [mhz + 0.5 for mhz in range(2, 14)],
    "required_sir_db": 9,
}


# Each circuit has 12 months × 100 R12s × 24 hours × 40 frequencies, or 1,152,000 predictions.
@pytest.mark.parametrize(
    ("circuits", "what"),
    [
        ({"b": ENDS, "a": ENDS}, "path of circuit 'a'"),
        ({"a": ENDS | {"interferers": {"from": "bath"}}}, "receiver of circuit 'a/bath'"),
    ],
)
def test_what_must_share_a_partition_has_a_limit(circuits, what):
    with pytest.raises(InputError, match=f"The {what} has 2,304,000 predictions"):
        plan(load_study(STUDY | {"circuits": circuits}).study)
