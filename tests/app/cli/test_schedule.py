"""Monthly runs, one of them fired by a real Prefect server on loopback."""

import json
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from datetime import date

import psutil
import pytest
from helpers import small_study

from skywave.api.monthly import Monthly
from skywave.schemas.values import Month
from skywave.warehouse.store import Warehouse


def write_study(folder, **changes):
    (file := folder / "study.json").write_text(json.dumps(small_study(months="next") | changes))
    return file


def months_in(warehouse):
    return [month for run in warehouse.runs() for month in run.months]


def summary_of(warehouse, run):
    folder = warehouse.root / "reports" / run.run_id
    assert (folder / "report.html").read_bytes().lower().startswith(b"<!doctype html>")
    return (folder / "summary.md").read_text(encoding="utf-8")


def test_missed_months_are_filled_in_and_compared_with_the_month_before(tmp_path):
    warehouse, study = Warehouse.at(tmp_path / "w"), write_study(tmp_path, name="a|<b>")
    monthly = Monthly(study, warehouse, None, True, print, print)
    monthly.once(None, date(2026, 12, 31))
    monthly.once(Month(2026, 12), date(2027, 1, 20))
    assert months_in(warehouse) == ["2027-01", "2026-12", "2027-02"]
    january, december, february = (summary_of(warehouse, run) for run in warehouse.runs())
    assert january.startswith(r"# a\|\<b\>: 2027-01")
    assert "no run of an earlier month" in december
    assert "## Changes since 2027-01" in february
    assert february.count("## Predictions\n") == 1
    assert "48 of 48 rows changed" in february
    assert "| ottawa |" in february


def test_once_reports_the_warnings_and_a_failure_leaves_the_last_good_run(cli, tmp_path):
    (tmp_path / "sites.csv").write_text("name,place,remarks\na,JO59,x\nb,JN61,y\n")
    study = write_study(tmp_path, stations="sites.csv", circuits=[{"from": "a", "to": "b"}])
    arguments = ("schedule", study, "--once", "--direct", "--warehouse", tmp_path / "w")
    result = cli(*arguments, "--month", "2027-05")
    warehouse = Warehouse.at(tmp_path / "w")
    [run] = warehouse.runs()
    assert f"2027-05 is published as run {run.run_id}" in result.stdout
    assert "'remarks' is unknown" in result.stderr
    assert "'remarks' is unknown" in summary_of(warehouse, run)
    (tmp_path / "sites.csv").unlink()
    assert cli(*arguments).returncode == 2
    assert warehouse.runs() == [run]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--cron", "monthly"], "'monthly' is no cron line"),
        (["--once", "--cron", "0 0 1 * *"], "Leave one of them out"),
        (["--since", "May"], "need a year"),
        (["--since", "2199-01"], "240 months up to"),
    ],
)
def test_bad_options_start_nothing(cli, tmp_path, options, message):
    result = cli("schedule", write_study(tmp_path), "--warehouse", tmp_path / "w", *options)
    assert (result.returncode, message in result.stderr) == (2, True)
    assert not (tmp_path / "w").exists()


def test_a_real_server_fires_the_schedule(tmp_path, monkeypatch):
    monkeypatch.setenv("SKYWAVE_PREFECT_HOME", str(tmp_path / "prefect"))
    study, warehouse, log = write_study(tmp_path), Warehouse.at(tmp_path / "w"), tmp_path / "log"
    database = tmp_path / "prefect/prefect.db"
    # A sixth field is seconds.
    options = ["--cron", "* * * * * */5", "--warehouse", warehouse.root]
    with log.open("w") as output:
        serving = subprocess.Popen(
            [sys.executable, "-m", "skywave", "schedule", study, *options],
            stdout=output,
            stderr=output,
        )

    def wait_for(condition):
        deadline = time.monotonic() + 300
        while not (value := condition()):
            assert serving.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.2)
        return value

    def query(statement):
        with closing(sqlite3.connect(database, timeout=60, isolation_level=None)) as connection:
            return connection.execute(statement).fetchall()

    def failures():
        return log.read_text().count("The run failed")

    try:
        wait_for(database.exists)
        write_study(tmp_path, r12="many")
        wait_for(failures)
        children = psutil.Process(serving.pid).children()
        [server] = [child for child in children if "schedule" in child.cmdline()]
        listening = [c.laddr.ip for c in server.net_connections() if c.status == "LISTEN"]
        assert listening == ["127.0.0.1"]
        # From here on, each run is one that was due long ago.
        query("update flow_run set expected_start_time = '2025-03-31 23:59:00.000000'")
        so_far = failures()
        wait_for(lambda: failures() > so_far)
        write_study(tmp_path, r12=33)
        [report], *_ = wait_for(lambda: query("select data from artifact where type = 'markdown'"))
    finally:
        serving.kill()
        serving.wait()
    run = warehouse.runs()[0]
    assert "Traceback" not in log.read_text()
    assert json.loads(report) == summary_of(warehouse, run)
    assert (run.months, run.study["r12"]) == (["2025-04"], [33])
    deadline = time.monotonic() + 30
    while server.is_running() and server.status() != psutil.STATUS_ZOMBIE:
        assert time.monotonic() < deadline
        time.sleep(0.1)
