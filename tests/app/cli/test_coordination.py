"""A schedule from its files to its collisions, and the commands that work on them."""

import csv
import io
import json
import shutil

import pytest
from helpers import tables_of, view_of
from schedules import EXAMPLE, row, schedule_study

import skywave
from skywave.api.suggest import suggest
from skywave.flows.direct import run_direct
from skywave.flows.planning import plan
from skywave.flows.run import Run
from skywave.formats.studies import load_study
from skywave.warehouse.store import Warehouse

pytestmark = pytest.mark.filterwarnings("ignore::skywave.InputWarning")

MOVED_TO_KHZ = 6105


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    """The example, in four partitions."""
    folder = tmp_path_factory.mktemp("season")
    planned = plan(load_study(EXAMPLE / "season.yaml").study, partition_weight=500)
    assert len(planned.partitions) == 4
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SKYWAVE_WORKERS", "1")
        run_direct(Run(planned, Warehouse.at(folder)))
    return folder


@pytest.fixture(scope="module")
def two_issues(warehouse, tmp_path_factory):
    """In the second, 102 has moved by 5 kHz, 104 by a day, and 105 is withdrawn."""
    folder = tmp_path_factory.mktemp("issues")
    shutil.copytree(warehouse, folder / "warehouse")
    lines = {line[-3:]: line for line in (EXAMPLE / "requirements.txt").read_text().splitlines()}
    lines["102"] = f"{MOVED_TO_KHZ:5}{lines['102'][5:]}"
    lines["104"] = lines["104"].replace(" 6  ", " 7  ")
    del lines["105"]
    second = schedule_study(folder, *reversed(lines.values()))
    skywave.run(second, warehouse=folder / "warehouse", direct=True)
    return folder / "warehouse"


def sql(warehouse, query):
    with skywave.open(warehouse) as catalog:
        return catalog.sql(query)


def pairs(rows):
    return [(int(one["wanted_requirement"]), int(one["interfering_requirement"])) for one in rows]


def test_every_row_is_accounted_for(warehouse):
    rows = sql(warehouse, "from requirements order by requirement")
    assert rows.status.tolist() == ["used"] * 7 + ["not on the air", "set aside"]
    assert rows.reason.notna().tolist() == [False] * 8 + [True]
    assert "quadrant" in rows.antenna_note[5] and "DRM is planned with" in rows.note[6]


def test_the_known_collision_is_found_and_the_near_misses_are_not(warehouse):
    found = sql(warehouse, "from collisions").set_index(
        ["wanted_requirement", "interfering_requirement"]
    )
    assert set(found.index) == {(101, 102), (102, 101), (101, 105), (105, 101)}
    # 1930 to 2000 on all 31 days, and 1800 to 1830 on January's 21 weekdays.
    overlap = found[["overlap_minutes", "overlap_days", "monthly_overlap_minutes"]]
    assert overlap.loc[101, 102].tolist() == [30, 31, 930]
    assert overlap.loc[101, 105].tolist() == [30, 21, 630]
    met = pairs(sql(warehouse, "from pair_compatibility").to_dict("records"))
    assert (101, 106) in met and (103, 104) not in met


def test_a_collisions_sir_is_what_its_two_circuits_give_alone(warehouse):
    def circuit(name, lat, lon, **antenna):
        keys = {"power_kw": 250, "tx_antenna": antenna | {"null_depth_db": 30}}
        return {
            "name": name,
            "from": {"lat": lat, "lon": lon, **keys},
            "to": {"lat": 52, "lon": 14},
        }

    slewed = {"type": "HR 4/2/0.5", "slew_deg": -15, "design_frequency_mhz": 7}
    circuits = [
        circuit("wanted", 54.5, -2.25, type="HR 2/2/0.5", bearing_deg=130),
        circuit("other", 41 + 10 / 60, 31 + 20 / 60, **slewed, bearing_deg=300),
    ]
    when = {"months": "2027-01", "r12": 70, "hours_utc": 19, "frequencies_mhz": 6.1}
    when["minute_past_hour"] = 30
    needs = {"bandwidth_hz": 4000, "required_snr_db": 34}
    alone = view_of({"name": "alone", **when, **needs, "circuits": circuits}).set_index("circuit")
    sir_db = alone.receiver_power_dbw["wanted"] - alone.receiver_power_dbw["other"]

    [found] = sql(
        warehouse,
        "select rx_lat, rx_lon, sir_db, bcr_pct, worst_margin_db from collisions "
        "join single_interference using (prediction_id, interfering_prediction_id) "
        "where wanted_requirement = 101 and interfering_requirement = 102",
    ).to_numpy()
    assert found == pytest.approx([52, 14, sir_db, alone.bcr_pct["wanted"], sir_db - 17], abs=1e-3)


def test_interferers_that_take_turns_are_not_summed(tmp_path):
    other = {"site": "EAS", "azimuth": 300}
    wanted = row(1, zones="1NW", kw=500)

    def ocr(*others):
        points = view_of(schedule_study(tmp_path, wanted, *others), "requirement_points")
        return points.query("requirement == 1").sort_values("test_point")

    always = ocr(row(2, **other))
    assert (always.ocr_pct < always.bcr_pct - 5).all()
    turns = ocr(row(2, stop="1815", **other), row(3, start="1815", stop="1845", **other))
    expected = 0.75 * always.ocr_pct.to_numpy() + 0.25 * always.bcr_pct.to_numpy()
    assert turns.ocr_pct.to_numpy() == pytest.approx(expected, abs=1e-3)


def test_nothing_is_predicted_twice(tmp_path):
    rows = [
        row(1, zones="1NW", stop="1830"),
        row(2, zones="1N", start="1830", modulation="N"),
        row(3, zones="2", site="EAS", khz=6105, start="1700"),
    ]
    tables = tables_of(schedule_study(tmp_path, *rows, drm={"required_snr_db": 20}))
    # At 18 h both transmitters reach 4 + 3 points. At 17 h the second reaches its own 3.
    assert (len(tables["circuits"]), len(tables["requests"])) == (14, 17)
    graded = tables["overall_reliability"].merge(tables["grades"]).merge(tables["situations"])
    assert graded.groupby("service_id").required_snr_db.agg(set).tolist() == [{34}, {20}, {34}]


def test_a_schedule_without_pairs_runs_beside_circuits(tmp_path):
    circuit = {"from": {"lat": 0, "lon": 0}, "to": {"lat": 49, "lon": 3}, "frequencies_mhz": 9}
    circuit |= {"required_sir_db": 9, "interferers": {"from": {"lat": 9, "lon": 9}}}
    tables = tables_of(schedule_study(tmp_path, row(), top={"circuits": [circuit], "hours": 18}))
    assert tables["pair_compatibility"].empty and len(tables["overall_reception_reliability"]) == 1
    assert tables["requirement_reliability"].cc_pct.tolist() == [100] * 8


def test_verify_passes_and_repeats_the_run(cli, warehouse):
    done = cli("verify", "--recompute", "--warehouse", warehouse)
    assert done.returncode == 0, done.stdout


def test_collisions_are_listed_worst_first_and_by_party(cli, warehouse):
    def listed(*options):
        done = cli("collisions", *options, "--format", "csv", "--warehouse", warehouse)
        return list(csv.DictReader(io.StringIO(done.stdout)))

    lost = [float(one["lost_point_minutes"]) for one in listed()]
    assert len(lost) == 4 and lost == sorted(lost, reverse=True)
    margins = [float(one["worst_margin_db"]) for one in listed("--order", "margin")]
    assert margins == sorted(margins)
    assert sorted(pairs(listed("--administration", "bbb"))) == [(101, 102), (102, 101)]
    assert sorted(pairs(listed("--broadcaster", "TRE"))) == [(101, 105), (105, 101)]
    assert listed("--frequency-manager", "FMD") == []
    assert len(listed("--requirement", 101, "--month", "2027-01", "--limit", 3)) == 3
    totals = listed("--by", "frequency-manager")
    assert {one["frequency_manager"]: one["collisions_caused"] for one in totals} == {
        "FMA": "2",
        "FMB": "2",
    }
    assert (
        "101 Radio One World, Northmoor (AAA)" in cli("collisions", "--warehouse", warehouse).stdout
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["collisions", "--broadcaster", "TWOO"], "Did you mean 'TWO'"),
        (["collisions", "--administration", "' or true --"], "has no administration"),
        (["collisions", "--month", "2027-02"], "Use one of: 2027-01"),
        (["collisions", "--study", "seasn"], "Did you mean 'season'"),
        (["suggest", 1], "no requirement 1"),
        (["suggest", 108], "not on the air in 2027-01"),
        (["suggest", 109], "was set aside"),
        (["suggest", 101, "--candidates", 0], "Give 1 or more"),
    ],
)
def test_bad_requests_are_refused(cli, warehouse, arguments, message):
    done = cli(*arguments, "--warehouse", warehouse)
    assert done.returncode == 2 and message in done.stderr


def test_a_warehouse_without_a_schedule_says_so(cli, small_warehouse):
    assert "has no schedule" in cli("collisions", "--warehouse", small_warehouse).stderr


def test_explain_leads_from_a_collision_to_both_signals_modes(warehouse):
    with skywave.open(warehouse) as catalog:
        where = {"wanted_requirement": 101, "interfering_requirement": 102}
        found = catalog.explain(table="collisions", where=where)
    assert {mode["prediction_id"] for mode in found.tables["mode_losses"]} == {
        found.row["prediction_id"],
        found.row["interfering_prediction_id"],
    }


def test_diff_tells_which_collisions_are_new_gone_or_changed(two_issues):
    with skywave.open(two_issues) as catalog:
        [found] = catalog.diff("previous", "latest", view="collisions").views
    assert pairs(found.new_rows) == [(103, 104), (104, 103)]
    assert pairs(found.gone_rows) == [(101, 105), (105, 101)]
    assert sorted(pairs(one.key for one in found.changed_rows)) == [(101, 102), (102, 101)]


def test_suggest_ranks_clear_channels_first_and_stores_nothing(cli, warehouse):
    before = {file: file.stat().st_mtime_ns for file in warehouse.rglob("*")}
    done = cli("suggest", 101, "--candidates", 4, "--format", "json", "--warehouse", warehouse)
    *others, current = json.loads(done.stdout)
    assert len(others) == 4 and not any(one["collisions_caused"] for one in others)
    assert (current["channel_khz"], current["current"]) == (6100, True)
    assert (current["collisions_suffered"], current["collisions_caused"]) == (2, 2)
    assert before == {file: file.stat().st_mtime_ns for file in warehouse.rglob("*")}


def test_a_suggested_channel_gives_what_a_run_on_it_gives(warehouse, two_issues):
    tried = suggest(102, warehouse=warehouse, candidates=1000).set_index("channel_khz")
    assert tried.index.max() < 1.5 * 7000  # Its antenna's design frequency.
    [[ocr_pct, minutes]] = sql(
        two_issues,
        "select weighted_avg(ocr_pct, minutes), sum(minutes)::double from requirement_points "
        "where requirement = 102",
    ).to_numpy()
    [[lost]] = sql(
        two_issues,
        "select sum(lost_point_minutes) from pair_compatibility "
        "where interfering_requirement = 102",
    ).to_numpy()
    assert lost > 0
    assert tried.ocr_pct[MOVED_TO_KHZ] == pytest.approx(ocr_pct, abs=1e-3)
    assert tried.harm_pct[MOVED_TO_KHZ] == pytest.approx(100 * lost / minutes, abs=1e-3)
