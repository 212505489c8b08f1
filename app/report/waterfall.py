"""A reconciliation as one HTML page: a waterfall from our figure to theirs."""

import html
import json
from pathlib import Path
from string import Template

from skywave.flows.attribution import CAUSES, COLUMNS, Reconciliation
from skywave.formats.iturhfprop.columns import QUANTITIES
from skywave.report.document import page_file, policy_hash
from skywave.warehouse.files import write_whole


def write_waterfall(found: Reconciliation, path: Path) -> None:
    named = set(found.rows["quantity"])
    data = {
        "method": found.method,
        "hasReport": found.has_report,
        "causes": CAUSES,
        "quantities": {
            name: {"meaning": one.meaning, "unit": one.unit}
            for name, one in QUANTITIES.items()
            if name in named
        },
        "columns": COLUMNS,
        "rows": json.loads(found.rows.to_json(orient="values")),
    }
    script = "\n".join(page_file(f"{name}.js") for name in ("elements", "waterfall"))
    page = Template(page_file("waterfall.html")).substitute(
        title=html.escape(found.title),
        script_hash=policy_hash(script),
        style=page_file("report.css") + page_file("waterfall.css"),
        verdict_class="verdict" if found.is_repeated and len(found.verdict) == 1 else "notice",
        verdict=_paragraphs(found.verdict),
        notes=_paragraphs(found.notes),
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        script=script,
    )
    write_whole(path, page.encode())


def _paragraphs(sentences: list[str]) -> str:
    return "".join(f"<p>{html.escape(sentence)}</p>" for sentence in sentences)
