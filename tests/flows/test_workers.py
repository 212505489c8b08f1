import os
import signal
from dataclasses import replace

import psutil
import pytest
from helpers import small_study

from skywave.flows.jobs import Job
from skywave.flows.planning import plan
from skywave.flows.run import Run
from skywave.flows.workers.children import head_start, start_children, worker_count
from skywave.flows.workers.pool import Workers
from skywave.formats.studies import load_study
from skywave.schemas.errors import InputError, PassingError, SkywaveError
from skywave.warehouse.store import Warehouse


@pytest.fixture
def child(monkeypatch):
    """Workers whose only free one is a child process."""
    monkeypatch.setenv("SKYWAVE_WORKERS", "2")
    with Workers(partitions=2) as workers:
        assert workers._free.get() is None
        yield workers


def test_a_child_makes_the_same_parts(child, small_warehouse, tmp_path):
    run = Run(plan(load_study(small_study()).study), Warehouse.at(tmp_path))
    run.make_tables(lambda jobs: map(child.run, jobs))
    [expected] = Warehouse.at(small_warehouse).runs()
    assert {part.sha256 for part in run.parts} == {part.sha256 for part in expected.parts}


def test_a_worker_refuses_a_job_that_it_cannot_do_alike(child, small_warehouse, tmp_path):
    job = Job(Warehouse.at(small_warehouse), 0, (), (), {})
    assert child.run(job) == []
    with pytest.raises(SkywaveError, match="other code"):
        child.run(replace(job, package="0"))
    with pytest.raises(SkywaveError, match="does not see the warehouse"):
        child.run(replace(job, warehouse=Warehouse.at(tmp_path)))


def test_a_child_that_dies_is_reported(child, small_warehouse):
    job = Job(Warehouse.at(small_warehouse), 3, (), (), {})
    child.run(job)
    os.kill(child._children[0].process.pid, signal.SIGTERM)
    child._children[0].process.wait()
    with pytest.raises(PassingError, match="partition-3 ended early"):
        child.run(job)
    assert child._free.empty(), "a further try must not get the dead one"


def test_a_child_ends_when_its_parent_goes(child):
    process = child._children[0].process
    process.stdin.close()
    assert process.wait(60) == 0


@pytest.mark.parametrize("needed", [None, 0, 1, 2])
def test_a_child_with_a_head_start_is_used_or_stopped(needed, monkeypatch):
    monkeypatch.setenv("SKYWAVE_WORKERS", "3")
    before = set(psutil.Process().children())
    with head_start():
        [early] = set(psutil.Process().children()) - before
        children = [] if needed is None else start_children(needed)
    assert len(children) == (needed or 0)
    assert (early.pid in [child.process.pid for child in children]) == bool(needed)
    assert early.is_running() == bool(needed)
    for child in children:
        child.stop()


@pytest.mark.parametrize("value", ["0", "two"])
def test_a_bad_worker_count_is_refused(value, monkeypatch):
    monkeypatch.setenv("SKYWAVE_WORKERS", value)
    with pytest.raises(InputError, match="SKYWAVE_WORKERS"):
        worker_count()
