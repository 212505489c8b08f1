"""Small broadcast schedules, written on the example's sites, antennas and test points."""

from pathlib import Path

EXAMPLE = Path(__file__).parents[2] / "examples" / "season"

_FIELDS = {
    "khz": (6100, ">5"),
    "start": ("1800", "4"),
    "stop": ("1900", "4"),
    "zones": ("1", "30"),
    "site": ("NOR", "3"),
    "kw": (100, ">4"),
    "azimuth": (130, "<7"),
    "slew": (0, ">3"),
    "antenna": (1, ">3"),
    "days": ("1234567", "7"),
    "first": ("251026", "6"),
    "last": ("270327", "6"),
    "modulation": ("D", "1"),
    "design": ("", ">5"),
    "language": ("Eng", "10"),
    "administration": ("AAA", "3"),
    "broadcaster": ("ONE", "3"),
    "manager": ("FMA", "3"),
}


def row(number=1, **fields):
    assert fields.keys() <= _FIELDS.keys()
    cells = [format(fields.get(name, usual), form) for name, (usual, form) in _FIELDS.items()]
    return " ".join([*cells, f"{number:>5}"])


def schedule_study(folder, *rows, months="2027-01", top=None, **settings):
    """The keys of a study of these rows."""
    file = folder / "requirements.txt"
    file.write_text("".join(f"{line}\r\n" for line in rows), encoding="latin-1", newline="")
    files = {name: EXAMPLE / f"{name}.txt" for name in ("sites", "antennas", "test_points")}
    schedule = {"requirements": file, **files, **settings}
    return {"name": "season", "months": months, "r12": 70, "schedule": schedule, **(top or {})}
