"""The embedded Prefect server: a child process that ends with its parent, however that ends.

It binds a free port on loopback, prints the port, and serves until its standard input closes.
With the argument `scheduling` it runs all of Prefect's services, the scheduler among them.
"""

import os
import socket
import sys
import threading

from skywave.flows.workers.processes import take_standard_input

_GRACE_SECONDS = 10


def main() -> None:
    parent = take_standard_input()
    listener = socket.create_server(("127.0.0.1", 0))
    print(listener.getsockname()[1], flush=True)
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # Nobody reads the pipe any further.

    import uvicorn
    from prefect.server.api.server import create_app

    app = create_app(ephemeral="scheduling" not in sys.argv, final=True)
    server = uvicorn.Server(uvicorn.Config(app, log_level="error", lifespan="on"))

    def stop_with_parent() -> None:
        parent.read()
        server.should_exit = True
        threading.Event().wait(_GRACE_SECONDS)
        os._exit(1)

    threading.Thread(target=stop_with_parent, daemon=True).start()
    server.run([listener])
    os._exit(0)  # Python's own teardown of Prefect's modules would keep the parent waiting.


if __name__ == "__main__":
    main()
