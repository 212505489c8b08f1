"""The example's deployments on a real server with a real process worker, and `skywave schedule`."""

import json
import shutil
from pathlib import Path

import psutil
import pytest
from servers import eventually, holding_up_runs, is_gone, process
from warehouses import study_file

from skywave.warehouse.store import Warehouse

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture(scope="module")
def worker(prefect_server, tmp_path_factory):
    folder = shutil.copytree(EXAMPLES, tmp_path_factory.mktemp("deployed") / "examples")
    prefect_server.post("/work_pools/", name="skywave", type="process")
    here = {"cwd": folder, **prefect_server.settings}
    with process("prefect", "--no-prompt", "deploy", "--all", **here) as deploying:
        assert deploying.wait() == 0
    here |= {"cwd": folder.parent, "PREFECT_WORKER_QUERY_SECONDS": "1"}
    with process("prefect", "worker", "start", "--pool", "skywave", **here) as started:
        started.folder = folder
        yield started


def start(server, deployment, **parameters):
    found = server.get(f"/deployments/name/{deployment}")
    return server.post(f"/deployments/{found['id']}/create_flow_run", parameters=parameters)


def process_of(run, parent):
    """The process that holds the run's lock."""
    [found] = [
        child
        for child in psutil.Process(parent.pid).children(recursive=True)
        if not is_gone(child) and any(run["id"] in file.path for file in child.open_files())
    ]
    return found


def test_a_deployed_monthly_run_completes(prefect_server, worker):
    run = start(prefect_server, "skywave-monthly/every-month", day="2027-03-31")
    assert prefect_server.end_of(run) == "COMPLETED", prefect_server.log(run)
    assert prefect_server.run_of("circuit")["name"] == "circuit 2027-04"
    warehouse = Warehouse.at(worker.folder / "skywave-warehouse")
    [published] = warehouse.runs()
    artifacts = {one["key"]: one["data"] for one in prefect_server.of_run("artifacts", run)}
    summary = warehouse.report_folder(published.run_id) / "summary.md"
    assert artifacts.keys() == {"skywave-circuit", "skywave-circuit-tables"}
    assert artifacts["skywave-circuit"] == summary.read_text(encoding="utf-8")


@pytest.mark.parametrize("end", ["CANCELLED", "CRASHED"])
def test_a_deployed_run_that_is_cancelled_or_killed_ends_unpublished(
    prefect_server, worker, tmp_path, end
):
    warehouse, study = Warehouse.at(tmp_path / "w"), study_file(tmp_path, name=end)
    with holding_up_runs(warehouse):
        start(
            prefect_server, "skywave-run/on-demand", study=str(study), warehouse=str(tmp_path / "w")
        )
        running = process_of(run := prefect_server.run_of(end), worker)
        prefect_server.cancel(run) if end == "CANCELLED" else running.kill()
        assert prefect_server.end_of(run) == end
        eventually(lambda: is_gone(running))
    assert warehouse.run_ids() == []


def test_a_schedule_that_is_started_again_keeps_what_an_operator_set(prefect_server, tmp_path):
    server, warehouse, log = prefect_server, Warehouse.at(tmp_path / "w"), tmp_path / "log"
    study = study_file(tmp_path, name="served", months="next")

    def schedule(cron):
        arguments = ("schedule", study, "--cron", cron, "--warehouse", warehouse.root)
        return process("skywave", *arguments, output=log.open("w"), **server.settings)

    def deployment():
        eventually(lambda: "Serving served" in log.read_text())
        [found] = server.post("/deployments/filter", deployments={"name": {"like_": "served"}})
        return found

    with holding_up_runs(warehouse), schedule("0 3 1 1 *") as serving:
        path = f"/deployments/{deployment()['id']}"
        server.post(f"{path}/create_flow_run")
        running = process_of(run := server.run_of("served"), serving)
        serving.kill()
        assert server.end_of(run) == "CRASHED"
        assert is_gone(running)

    [ours] = server.get(f"{path}/schedules")
    server.client.patch(f"{path}/schedules/{ours['id']}", json={"active": False})
    server.post(f"{path}/pause_deployment")
    limits = {"concurrency_limit": 2, "concurrency_options": {"collision_strategy": "CANCEL_NEW"}}
    server.client.patch(path, json={"tags": ["night-shift"], **limits}).raise_for_status()
    with schedule("0 4 1 1 *"):
        found = deployment()
        eventually(lambda: "is paused" in log.read_text())
    [ours] = found["schedules"]
    assert (ours["schedule"]["cron"], ours["active"]) == ("0 4 1 1 *", False)
    assert (found["paused"], found["tags"]) == (True, ["night-shift"])
    assert found["global_concurrency_limit"]["limit"] == 2
    assert "CANCEL_NEW" in json.dumps(found["concurrency_options"])
