"""The command line. Each module in `commands` lists its commands in `COMMANDS`.

Commands import what they need as they run, so that `--help` answers at once.
"""

import errno
import io
import math
import os
import sys
import warnings
from typing import Annotated

import typer

from skywave.cli.output import note, say
from skywave.schemas.declarations import modules_of
from skywave.schemas.errors import InputError, InputWarning, SkywaveError

_LISTED_FIRST = {
    name: place for place, name in enumerate(["predict", "init", "check", "run", "report", "sql"])
}


def application() -> typer.Typer:
    app = typer.Typer(
        name="skywave",
        help="Predict radio circuits by ITU-R's methods, and keep the working.",
        callback=_common_options,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    commands = [one for module in modules_of(f"{__name__}.commands") for one in module.COMMANDS]
    for command in sorted(commands, key=lambda one: _LISTED_FIRST.get(one.__name__, math.inf)):
        app.command(command.__name__.rstrip("_"))(command)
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


def main() -> None:
    """Bad input exits 2, and any other failure 1."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # On Windows a file or a pipe would get the local code page, which lacks most names.
            encoding = None if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", InputWarning)
            warnings.showwarning = lambda message, *_, **__: note(f"Warning: {message}")
            application()()
    except (SkywaveError, OSError) as error:
        if _is_closed_pipe(error):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return
        note(f"Error: {error}")
        sys.exit(2 if isinstance(error, InputError) else 1)
