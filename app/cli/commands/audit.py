"""Commands that show where a number came from, that a run is intact, and what has changed."""

import json
from typing import Annotated, Any, Literal

from typer import Argument, Exit, Option

from skywave.cli.options import WarehouseOption
from skywave.cli.output import say

TextOrJson = Annotated[Literal["text", "json"], Option("--format", help="How to print the result.")]


def verify(
    runs: Annotated[
        list[str] | None, Argument(metavar="[RUN]...", help="The runs to check. With none, all.")
    ] = None,
    format: TextOrJson = "text",
    warehouse: WarehouseOption = None,
) -> None:
    """Check runs' files, keys and arithmetic."""
    from skywave.catalog.verify import verify as verify_runs
    from skywave.catalog.verify.text import verification_text
    from skywave.warehouse.store import Warehouse

    found = verify_runs(Warehouse.at(warehouse), runs or ())
    say(_json(found.as_json()) if format == "json" else verification_text(found))
    if not found.ok:
        raise Exit(1)


def _json(value: Any) -> str:
    return json.dumps(value, indent=1, default=str)


COMMANDS = (verify,)
