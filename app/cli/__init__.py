"""The command line. Each module in `commands` lists its commands in `COMMANDS`.

Commands import what they need as they run, so that `--help` answers at once.
"""

import errno
import io
import math
import os
import signal
import sys
import warnings
from typing import Annotated

import typer

from skywave.cli.output import note, say, terminal_width
from skywave.schemas.declarations import modules_of
from skywave.schemas.errors import InputError, InputWarning, SkywaveError
from skywave.text.layout import laid_out_for

_LISTED_FIRST = {
    name: place for place, name in enumerate(["predict", "init", "check", "run", "report", "sql"])
}


def application() -> typer.Typer:
    app = typer.Typer(
        name="skywave",
        help="Predict radio circuits by ITU-R's methods, and keep the working.",
        callback=_common_options,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    commands = [one for module in modules_of(f"{__name__}.commands") for one in module.COMMANDS]
    for command in sorted(commands, key=lambda one: _LISTED_FIRST.get(one.__name__, math.inf)):
        name = command.__name__.rstrip("_")
        # A query may start with a comment, which looks like an option.
        app.command(name, context_settings={"ignore_unknown_options": name == "sql"})(command)
    return app


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        say(f"skywave {version('skywave')}")
        raise typer.Exit


def _common_options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    pass


def _is_closed_pipe(error: Exception) -> bool:
    if os.name == "nt" and isinstance(error, OSError) and not error.filename:
        return error.errno in (errno.EINVAL, errno.EPIPE)
    return isinstance(error, BrokenPipeError)


def _was_interrupted(error: BaseException | None) -> bool:
    """DuckDB turns Ctrl-C into an error of its own."""
    if error is None or isinstance(error, KeyboardInterrupt):
        return error is not None
    return str(error) == "Query interrupted" or _was_interrupted(error.__context__)


def main() -> None:
    """Bad input exits 2, and any other failure 1."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # On Windows a file or a pipe would get the local code page, which lacks most names.
            encoding = None if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    try:
        with warnings.catch_warnings(), laid_out_for(terminal_width(sys.stdout)):
            warnings.simplefilter("default", InputWarning)
            warnings.showwarning = lambda message, *_, **__: note(f"Warning: {message}")
            application()()
    except Exception as error:
        if _was_interrupted(error):
            sys.exit(128 + signal.SIGINT)
        if not isinstance(error, SkywaveError | OSError):
            raise
        if _is_closed_pipe(error):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return
        note(f"Error: {error}")
        sys.exit(2 if isinstance(error, InputError) else 1)
