"""`skywave reconcile`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from skywave.cli.options import FormatOption, UnusedWarehouseOption
from skywave.cli.output import note, print_frame, say


def reconcile(
    source: Annotated[
        Path, Argument(metavar="INPUT", help="ITURHFProp's input file. Without OUTPUT, any study.")
    ],
    output: Annotated[
        Path | None, Argument(metavar="[OUTPUT]", help="The report that ITURHFProp wrote for it.")
    ] = None,
    method: Annotated[
        str | None, Option(metavar="M", help="The method for our figure. Else the study's, or sg3.")
    ] = None,
    quantity: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="Only this one, such as snr_db. Repeatable."),
    ] = None,
    html: Annotated[
        Path | None, Option(metavar="FILE", help="Also draw it as a waterfall, in this page.")
    ] = None,
    format: FormatOption = "table",
    warehouse: UnusedWarehouseOption = None,
) -> None:
    """Repeat ITURHFProp's figures, and say why ours differ."""
    from skywave.api import reconcile as api
    from skywave.report.document import require_html
    from skywave.report.waterfall import write_waterfall
    from skywave.text.reconciliation import reconciliation_lines

    if html:
        require_html(html, "page")
    found = api.reconcile(source, output, method, quantity, _tell_progress)
    if format == "table":
        for line in reconciliation_lines(found):
            say(line)
    else:
        for sentence in (*found.verdict, *found.notes):
            note(sentence)
        print_frame(found.rows, format)
    if html:
        write_waterfall(found, html)
        note(f"The waterfall is in {html.resolve()}")


def _tell_progress(done: int, total: int) -> None:
    if total > 1:
        note(f"Working out part {done + 1} of {total}.")


COMMANDS = (reconcile,)
