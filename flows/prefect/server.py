"""Points Prefect at the server to use: the user's own, or else the embedded one."""

import logging
import os
import re
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar, copy_context
from importlib import import_module
from typing import Any

from skywave.flows.prefect.embedded import (
    NO_ANALYTICS,
    Purpose,
    start_server,
    stop_unneeded_server,
)
from skywave.schemas.errors import SkywaveError

__all__ = ["NO_ANALYTICS", "embedded_for", "forbid_analytics", "prefect_api", "within_a_flow"]

# The purpose of the embedded server that is in use, if one is.
embedded_for: ContextVar[Purpose | None] = ContextVar("embedded_for", default=None)


@contextmanager
def prefect_api(purpose: Purpose = "run") -> Iterator[bool]:
    """Points Prefect at a server for the block, and gives whether that one is embedded.

    Within a user's own flow, its server and its log are left just as they are.
    """
    if within_a_flow():
        stop_unneeded_server()
        yield False
        return
    forbid_analytics()
    from prefect.settings import get_current_settings, temporary_settings

    configured = os.environ.get("PREFECT_API_URL") or get_current_settings().api.url
    _keep_proxies_off_loopback()
    with ExitStack() as stack:
        stack.enter_context(_quiet())
        if configured:
            stop_unneeded_server()
            settings: dict[Any, Any] = {"api.url": configured}
        else:
            server = start_server(purpose)
            stack.callback(server.stop)
            stack.callback(embedded_for.reset, embedded_for.set(purpose))
            for module in ("prefect.flow_engine", "fastapi.encoders"):
                import_module(module)  # Prefect would, but only after the wait.
            settings = {
                "api.url": server.wait_for_url(),
                "api.auth_string": server.password,
                # What a server of skywave's own makes needless.
                "client.server_version_check_enabled": False,
                "client.csrf_support_enabled": False,
            }
        stack.enter_context(temporary_settings(settings))
        if configured:
            require_answer()
        stack.callback(_send_history)
        yield not configured


def within_a_flow() -> bool:
    context = sys.modules.get("prefect.context")
    return bool(context and (context.FlowRunContext.get() or context.TaskRunContext.get()))


def forbid_analytics() -> None:
    """To be called before Prefect is imported."""
    for name, value in NO_ANALYTICS.items():
        os.environ.setdefault(name, value)


def require_answer() -> None:
    """A server's health check needs no password, so it is asked for a flow."""
    import httpx
    from prefect.client.orchestration import get_client
    from prefect.settings import get_current_settings, temporary_settings

    url = re.sub("//[^/]*@", "//", str(get_current_settings().api.url))
    once: dict[Any, Any] = {"client.max_retries": 0, "client.server_version_check_enabled": False}
    try:
        with temporary_settings(once), get_client(sync_client=True) as client:
            client.read_flows(limit=1)
    except Exception as error:
        status = error.response.status_code if isinstance(error, httpx.HTTPStatusError) else None
        if status in (httpx.codes.UNAUTHORIZED, httpx.codes.FORBIDDEN):
            raise SkywaveError(
                f"The Prefect server at {url} wants a password, and has not been given the right "
                "one. Set PREFECT_API_AUTH_STRING to user:password (or PREFECT_API_KEY for "
                "Prefect Cloud), or run with --direct."
            ) from None
        fault = f"status {status}" if status else str(error).partition("\n")[0] or repr(error)
        raise SkywaveError(
            f"The Prefect server at {url} does not answer ({fault}). Start it, or unset "
            "PREFECT_API_URL to use an embedded one, or run with --direct."
        ) from None


def _keep_proxies_off_loopback() -> None:
    import httpx

    listed = os.environ.get("no_proxy") or os.environ.get("NO_PROXY") or ""
    if listed != "*":
        hosts = dict.fromkeys([*filter(None, listed.split(",")), "127.0.0.1", "localhost"])
        os.environ["no_proxy"] = ",".join(hosts)
    try:
        httpx.Client(verify=False).close()  # It sends nothing, but reads the proxies' settings.
    except (ImportError, ValueError, httpx.InvalidURL):
        names = sorted(k for k in os.environ if re.fullmatch("(?i)(all|https?|no)_proxy", k))
        raise SkywaveError(
            f"Prefect cannot use the proxy settings in {', '.join(names)}. Write a proxy as "
            "http://host:port or socks5://host:port, or unset it, or run with --direct."
        ) from None


@contextmanager
def _quiet() -> Iterator[None]:
    """Prefect's log still goes to its server, but to the terminal only if its level is set."""
    from prefect.logging.configuration import setup_logging
    from prefect.logging.handlers import PrefectConsoleHandler

    setup_logging()

    def if_asked_for(record: logging.LogRecord) -> bool:
        return "PREFECT_LOGGING_LEVEL" in os.environ

    consoles = [h for h in logging.getLogger().handlers if isinstance(h, PrefectConsoleHandler)]
    for console in consoles:
        console.addFilter(if_asked_for)
    try:
        yield
    finally:
        for console in consoles:
            console.removeFilter(if_asked_for)


def _send_history() -> None:
    """In a thread, since where an event loop runs, as in Jupyter, a drain gives a coroutine."""
    from prefect.events.worker import EventsWorker
    from prefect.logging.handlers import APILogWorker

    with ThreadPoolExecutor() as threads:
        for worker in (EventsWorker, APILogWorker):
            threads.submit(copy_context().run, worker.drain_all)
