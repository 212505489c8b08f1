"""The embedded Prefect server: a child process that ends with its parent, however that ends.

It binds a free port on loopback, prints its address once it is ready, and serves until its
standard input closes. Its one argument is its `embedded.Purpose`.
"""

import gc
import os
import socket
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

from skywave.flows.prefect.orphans import close_orphans
from skywave.flows.workers.processes import take_standard_input

_SWEEP_SECONDS = 10
# Now and then Prefect's services miss the call to stop. By this time all has been written.
_STOPPING_SECONDS = 1
_DAY_SECONDS = 86_400

_SETTINGS = {
    # `_bring_up_to_date` does it, and only when Prefect has changed.
    "PREFECT_SERVER_DATABASE_MIGRATE_ON_START": "false",
    # Finding the kinds of block imports every plug-in, and skywave uses none.
    "PREFECT_SERVER_REGISTER_BLOCKS_ON_START": "false",
    "PREFECT_SERVER_MEMOIZE_BLOCK_AUTO_REGISTRATION": "false",
    # Events are otherwise written seconds after the run has ended. Tasks are left unbatched, since
    # Prefect cuts their interval to whole seconds, and at 0 it keeps a core busy.
    "PREFECT_SERVER_SERVICES_EVENT_PERSISTER_BATCH_SIZE": "200",
    "PREFECT_SERVER_SERVICES_EVENT_PERSISTER_READ_BATCH_SIZE": "200",
    "PREFECT_SERVER_SERVICES_EVENT_PERSISTER_FLUSH_INTERVAL": "0.1",
    "PREFECT_SERVER_UI_API_URL": "/api",
    "PREFECT_SERVER_UI_SHOW_PROMOTIONAL_CONTENT": "false",
}


class _Life:
    """Ends the process when the parent goes: at once if it is not yet serving."""

    def __init__(self, parent: IO[bytes]) -> None:
        self.migrating = threading.Lock()
        self.server: Any = None
        threading.Thread(target=self._end_with, args=[parent], daemon=True).start()

    def _end_with(self, parent: IO[bytes]) -> None:
        said_goodbye = parent.read()
        with self.migrating:
            if not (self.server and self.server.started):
                os._exit(0)
        if not said_goodbye:
            threading.Timer(_SWEEP_SECONDS, os._exit, [1]).start()
            with suppress(Exception):  # The next server will try again.
                close_orphans(patience_seconds=1)
        self.server.should_exit = True
        threading.Timer(_STOPPING_SECONDS, os._exit, [0]).start()


def main(purpose: str) -> None:
    gc.disable()  # Importing makes many objects and no garbage.
    life, to_parent = _Life(take_standard_input()), os.fdopen(os.dup(sys.stdout.fileno()), "w")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    home = Path(os.environ["PREFECT_HOME"])
    home.mkdir(mode=0o700, parents=True, exist_ok=True)
    os.chdir(home)  # Prefect also reads settings from files in the working folder.
    listener = socket.create_server(("127.0.0.1", 0))
    url = f"http://127.0.0.1:{listener.getsockname()[1]}/api"
    os.environ.update(
        _SETTINGS,
        SKYWAVE_PREFECT_HOME=str(home),
        PREFECT_API_URL=url,
        PREFECT_API_AUTH_STRING=os.environ["PREFECT_SERVER_API_AUTH_STRING"],
        PREFECT_SERVER_UI_ENABLED=str(purpose == "browsing"),
        PREFECT_SERVER_UI_STATIC_DIRECTORY=str(home / "ui"),
        PREFECT_SERVER_SERVICES_TRIGGERS_ENABLED=str(purpose == "schedule"),
        no_proxy="*",
    )
    if purpose == "run" and not _turn_to_remove_events(home):
        # Naming nothing would mean the events. A run's server never looks for orphans.
        os.environ["PREFECT_SERVER_SERVICES_DB_VACUUM_ENABLED"] = "orphans"

    import uvicorn
    from prefect.server.api.server import create_app

    class Server(uvicorn.Server):
        async def startup(self, sockets: list[socket.socket] | None = None) -> None:
            with life.migrating:
                await _bring_up_to_date(home)
            await super().startup(sockets)
            gc.freeze()
            gc.set_threshold(50_000)
            gc.enable()
            if self.started:
                print(url, file=to_parent, flush=True)

    app = create_app(ephemeral=purpose == "run", webserver_only=purpose == "browsing")
    life.server = Server(uvicorn.Config(app, log_level="error", lifespan="on"))
    life.server.run([listener])


def _turn_to_remove_events(home: Path) -> bool:
    """Once a day. It may collide with a run's first write, which is then tried again after 2 s."""
    stamp = home / "events-removed"
    if stamp.is_file() and 0 <= time.time() - stamp.stat().st_mtime < _DAY_SECONDS:
        return False
    stamp.touch()
    return True


async def _bring_up_to_date(home: Path) -> None:
    """Loading the migrations takes seconds, even when none is due."""
    import prefect
    from filelock import FileLock
    from prefect.server.database import provide_database_interface

    stamp = home / "migrated-by"
    with FileLock(home / "migration.lock"):
        there = stamp.is_file() and (home / "prefect.db").is_file()
        if not there or stamp.read_text() != prefect.__version__:
            stamp.unlink(missing_ok=True)
            await provide_database_interface().create_db()
            stamp.write_text(prefect.__version__)


if __name__ == "__main__":
    try:
        main(sys.argv[1])
    except Exception as error:
        print(f"{type(error).__name__}: {error}".splitlines()[0], file=sys.stderr, flush=True)
    os._exit(0)  # Python's own teardown of Prefect's modules would keep the parent waiting.
