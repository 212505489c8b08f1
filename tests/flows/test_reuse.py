"""A change recomputes what depends on it, and never leaves a stale result."""

import json
import os
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from helpers import STATIONS, small_study
from warehouses import change_a_byte, checksums, copy_of, is_whole

import skywave
from skywave.flows.jobs import run_job
from skywave.flows.planning import plan
from skywave.flows.run import Run
from skywave.formats.studies import load_study
from skywave.schemas.study import Study
from skywave.transforms.engine.definition import Definition
from skywave.transforms.engine.graph import graph
from skywave.warehouse.manifest import Part
from skywave.warehouse.store import Warehouse

AREAS = [{"name": "a", "from": "rome", "points": [{"lat": 50, "lon": 5}, {"lat": 30, "lon": 5}]}]
JAMMED = [{"from": "london", "to": "rome", "interferers": {"from": "ottawa"}}]
MEASURED = {
    "circuit": "rome", "month": "2026-12", "r12": 70, "hour_utc": 12, "frequency_mhz": 7.3,
    "field_strength_dbuv_m": 30,
}  # fmt: skip


def lfmf_at(khz):
    return {"circuits": [{"name": "mf", "from": "london", "to": "rome", "frequency_khz": khz}]}


def schedule_with(**keys):
    folder = Path(__file__).parents[2] / "examples" / "season"
    files = ("requirements", "sites", "antennas", "test_points")
    return {name: str(folder / f"{name}.txt") for name in files} | keys


# For each key of a study, a change to it. None takes a key away.
CHANGES = {
    "months": {"months": "2027-07"},
    "r12": {"r12": 71},
    "hours_utc": {"hours_utc": [0, 6, 12, 19]},
    "power_kw": {"power_kw": 11},
    "power_w": {"power_kw": None, "power_w": 100},
    "power_dbw": {"power_kw": None, "power_dbw": 33},
    "power": {"power_kw": None, "power": "400 W"},
    "tx_antenna": {"tx_antenna": "HR 4/4/0.5"},
    "tx_gain_db": {"tx_gain_db": 3},
    "noise": {"noise": "city"},
    "rx_antenna": {"rx_antenna": "HR 2/2/0.5"},
    "rx_gain_db": {"rx_gain_db": 3},
    "required_snr_db": {"required_snr_db": 20},
    "required_snr_db_hz": {"required_snr_db_hz": 60},
    "frequencies_mhz": {"frequencies_mhz": [4, 7.3, 15.1]},
    "long_path": {"long_path": True},
    "min_elevation_deg": {"min_elevation_deg": 10},
    "bandwidth_hz": {"bandwidth_hz": 500},
    "grades": {"grades": {"good": {"required_snr_db": 25}, "fair": {"required_snr_db": 10}}},
    "time_percentages": {"time_percentages": 99},
    "fading": {"fading": {"within_hour_lower_db": 4}},
    "operational_ratio": {"operational_ratio": 1.05},
    "sunspots": {"r12": None, "sunspots": "silso.csv"},
    "lfmf": {"lfmf": lfmf_at(693)},
    "schedule": {"schedule": schedule_with(null_depth_db=10)},
    "store": {"store": "results"},
    "method": {"method": "p533-9"},
    "stations": {"stations": STATIONS | {"rome": {"lat": 42, "lon": 12.5}}},
    "circuits": {"circuits": [{"name": "back", "from": "rome", "to": "london"}]},
    "areas": {"areas": AREAS},
    "service_area_pct": {"service_area_pct": 40, "areas": AREAS},
    "service_time_pct": {"service_time_pct": 40, "areas": AREAS},
    "required_sir_db": {"required_sir_db": 5, "circuits": JAMMED},
    "networks": {"networks": [{"name": "n", "from": "london", "to": "rome"}]},
    "digital": {"digital": {"max_time_spread_ms": 2, "max_frequency_spread_hz": 5}},
    "emission": {"emission": "CW"},
    "switches": {"switches": {"hour_early": True}},
    "minute_past_hour": {"minute_past_hour": 30},
    "measurements": {"measurements": [MEASURED]},
    "tables": {"tables": [{"name": "best", "sql": "select max(snr_db) as snr_db from snr"}]},
    "frequency_groups": {"frequency_groups": [], "hours_utc": list(range(24))},
    "planning": {"planning": False, "hours_utc": list(range(24))},
    "wanted_reliability_pct": {"wanted_reliability_pct": 70, "hours_utc": list(range(24))},
}
# The earlier run has these values, where it would show little or fail without the key.
EARLIER = {"required_sir_db": 17, "lfmf": lfmf_at(900), "schedule": schedule_with()}
# These shape no table.
LABELS = {"name", "time_zone"}

IONOSPHERE = {"paths", "points", "magnetic_field", "ionosphere", "modes", "mode_mufs", "path_mufs"}
LOSSES = {"mode_selection", "absorption", "fixed_losses", "mode_losses"}
# What a change must recompute, and what it must leave alone.
REACH = {
    "required_snr_db": ({"circuit_reliability"}, {*IONOSPHERE, *LOSSES, "signals", "noise", "snr"}),
    "power_kw": ({"mode_signals", "signals", "snr"}, {*IONOSPHERE, *LOSSES, "noise"}),
    "tx_antenna": ({"mode_signals", "long_path_signals", "snr"}, {*IONOSPHERE, *LOSSES, "noise"}),
    "noise": ({"noise", "snr"}, {*IONOSPHERE, *LOSSES, "signals"}),
    "method": ({"mode_losses", "signals", "snr"}, {"paths", "requests", "path_hours"}),
}


def parts_made(study, folder):
    """A run up to its manifest, since a catalogue would take longer than the rest."""
    given = {key: value for key, value in study.items() if value is not None}
    run = Run(plan(load_study(given).study), Warehouse.at(folder))
    run.make_tables(lambda jobs: map(run_job, jobs))
    return run.parts


def computed(parts):
    return {part.table for part in parts if not part.reused} & graph().steps.keys()


@pytest.fixture
def warehouse(small_warehouse, tmp_path):
    return copy_of(small_warehouse, tmp_path / "warehouse")


def test_the_same_study_under_any_name_computes_nothing(warehouse):
    result = skywave.run(small_study(name="again"), warehouse=warehouse.root, direct=True)
    first, second = warehouse.runs()
    assert (result.computed, "snr" in result.reused) == ((), True)
    assert [part.path for part in second.parts] == [part.path for part in first.parts]


@pytest.mark.parametrize("key", sorted(Study.model_fields.keys() - LABELS))
def test_a_changed_setting_gives_what_a_run_from_nothing_gives(
    key, warehouse, tmp_path, monkeypatch
):
    assert key in CHANGES, f"Add a change of {key} to CHANGES."
    monkeypatch.chdir(tmp_path)
    Path("silso.csv").write_text("2027;01;2027.042;  50.0;  8.1;  900;1\n")
    after = small_study(**CHANGES[key])
    # Any keys that this one needs beside it are in the earlier run too.
    needed = {name: value for name, value in CHANGES[key].items() if name != key and value}
    if key in EARLIER:
        needed[key] = EARLIER[key]
    before = (
        parts_made(small_study(**needed), warehouse.root) if needed else warehouse.runs()[0].parts
    )
    parts = parts_made(after, warehouse.root)
    assert checksums(parts) == checksums(parts_made(after, tmp_path / "nothing"))
    assert checksums(parts) != checksums(before)
    must, must_not = REACH.get(key, (set(), set()))
    assert must <= computed(parts)
    assert must_not <= {part.table for part in parts if part.reused}


def test_a_query_that_is_edited_under_a_live_process_leaves_no_stale_part(tmp_path, monkeypatch):
    name = "reception_reliability"
    step, copy = graph().steps[name], tmp_path / f"{name}.sql"
    copy.write_text(query := step.definition.query, "utf-8")
    monkeypatch.setitem(
        graph().steps, name, replace(step, definition=Definition(copy), function=None)
    )
    parts_made(small_study(), tmp_path / "live")
    copy.write_text(query.replace("100 * (", "50 * ("), "utf-8")
    parts_made(stricter := small_study(required_snr_db=20), tmp_path / "live")
    monkeypatch.undo()
    later, fresh = (parts_made(stricter, tmp_path / folder) for folder in ("live", "nothing"))
    assert checksums(later) == checksums(fresh)


def test_a_damaged_part_is_made_again_which_mends_the_earlier_run(warehouse):
    [run] = warehouse.runs()
    for table in ("ionosphere", "transmitters"):
        change_a_byte(warehouse.file_of(run.parts_of(table)[0]))
    warehouse.file_of(run.parts_of("snr")[0]).unlink()
    assert computed(parts_made(small_study(), warehouse.root)) == {"ionosphere", "snr"}
    assert is_whole(warehouse, run)


# An edit to the package, by the first table that it changes.
EDITS = {
    "mode_losses": ("p533/losses.py", "return 32.45 +", "return 33.45 +"),
    "noise": ("p372/other_noise.py", "GALACTIC_DECILE_DB = 2.0", "GALACTIC_DECILE_DB = 2.5"),
    "service_reliability": (
        "p842/steps/service_reliability.sql",
        "] as bsr_pct",
        "] / 2 as bsr_pct",
    ),
    "season_factors": ("p533/data/season_factors.csv", "north,1,1.1\n", "north,1,1.2\n"),
}
PRINT_PARTS = """
import json, sys
from skywave.flows.jobs import run_job
from skywave.flows.planning import plan
from skywave.flows.run import Run
from skywave.formats.studies import load_study
from skywave.warehouse.store import Warehouse
for folder in sys.argv[2:]:
    run = Run(plan(load_study(json.loads(sys.argv[1])).study), Warehouse.at(folder))
    run.make_tables(lambda jobs: map(run_job, jobs))
    print(json.dumps([part.model_dump() for part in run.parts]))
"""


@pytest.mark.parametrize("first", EDITS)
def test_changed_code_recomputes_what_depends_on_it_and_nothing_else(first, tmp_path):
    # An area brings in a step that has no fast path, so that its query is what runs.
    study = small_study(areas=AREAS)
    before = checksums(parts_made(study, tmp_path / "earlier"))
    package = shutil.copytree(Path(skywave.__file__).parent, tmp_path / "edited/skywave")
    name, old, new = EDITS[first]
    text = (file := package / "transforms" / name).read_text(encoding="utf-8")
    assert text.count(old) == 1
    file.write_text(text.replace(old, new), encoding="utf-8")
    printed = subprocess.check_output(
        [sys.executable, "-c", PRINT_PARTS, json.dumps(study), "earlier", "nothing"],
        env=os.environ | {"PYTHONPATH": os.pathsep.join((str(package.parent), *sys.path))},
        cwd=tmp_path,
    )
    parts, anew = ([Part(**part) for part in json.loads(line)] for line in printed.splitlines())
    assert checksums(parts) == checksums(anew)

    changed = {part.table for part in parts if part.sha256 != before[part.table, part.partition]}
    readers = {name for name, step in graph().steps.items() if changed.intersection(step.inputs)}
    assert first in changed
    assert computed(parts) == {first, *readers} & graph().steps.keys() & {
        part.table for part in parts
    }


EDIT_WHILE_LIVE = """
import sys
from pathlib import Path
import skywave.schemas.choices, skywave.schemas.glossary, skywave.schemas.tables
file = Path(sys.argv[1])
file.write_text(file.read_text("utf-8") + sys.argv[2], "utf-8")
from skywave.flows.keys import traced_steps
traced_steps()
"""
PRINT_HASHES = "from skywave.flows.keys import traced_steps; print(*traced_steps().values())"
WIDER = """
from dataclasses import replace
GLOSSARY["snr_db"] = replace(GLOSSARY["snr_db"], kind="float64")
"""


def test_a_declaration_that_is_edited_under_a_live_process_leaves_no_stale_hash(tmp_path):
    package = shutil.copytree(Path(skywave.__file__).parent, tmp_path / "edited/skywave")
    path = os.pathsep.join((str(package.parent), *sys.path))

    def printed(cache, *arguments):
        env = os.environ | {"PYTHONPATH": path, "XDG_CACHE_HOME": str(tmp_path / cache)}
        return subprocess.check_output([sys.executable, "-c", *arguments], env=env, cwd=tmp_path)

    printed("shared", EDIT_WHILE_LIVE, package / "schemas/glossary/__init__.py", WIDER)
    assert printed("shared", PRINT_HASHES) == printed("nothing", PRINT_HASHES)
