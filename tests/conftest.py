import os
import sys
from pathlib import Path
from subprocess import CompletedProcess

import pytest
from helpers import small_study
from servers import own_server

import skywave
from skywave.cli import main

REPOSITORY = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def shared():
    """The folder of other people's files, which is no part of the project."""
    folder = REPOSITORY.parent / "shared"
    if not (folder / "data" / "README.md").is_file():
        pytest.skip("needs other people's files in ../shared, which the project may not carry")
    return folder


@pytest.fixture(scope="session", autouse=True)
def _own_environment(tmp_path_factory):
    """Keeps the tests, and the processes that they start, from the user's Prefect and warehouse."""
    with pytest.MonkeyPatch.context() as patch:
        for name in list(os.environ):
            if name.startswith(("PREFECT_", "SKYWAVE_")):
                patch.delenv(name)
        patch.setenv("PREFECT_HOME", str(tmp_path_factory.mktemp("prefect")))
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("SKYWAVE_WAREHOUSE", str(tmp_path_factory.mktemp("default") / "warehouse"))
        yield


@pytest.fixture(scope="session")
def small_warehouse(tmp_path_factory):
    """A warehouse with one run of `small_study()`. Tests that change it take a copy."""
    folder = tmp_path_factory.mktemp("small") / "warehouse"
    skywave.run(small_study(), warehouse=folder, direct=True)
    return folder


@pytest.fixture(scope="session")
def _prefect_server(tmp_path_factory):
    """A user's own server on loopback, with a password. It is slow to start, so all share it."""
    with own_server(tmp_path_factory.mktemp("server")) as server:
        yield server


@pytest.fixture(scope="module")
def prefect_server(_prefect_server):
    """It is busy even when idle, so it is suspended while other files' tests run."""
    _prefect_server.process.resume()
    yield _prefect_server
    _prefect_server.process.suspend()


@pytest.fixture
def cli(capsys, monkeypatch):
    """Runs the command line in this process, and gives its returncode, stdout and stderr."""

    def call(*arguments):
        monkeypatch.setattr(sys, "argv", ["skywave", *map(str, arguments)])
        capsys.readouterr()
        code = 0
        try:
            main()
        except SystemExit as stop:
            code = stop.code
        return CompletedProcess(arguments, code, *capsys.readouterr())

    return call
