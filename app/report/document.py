"""Puts the page's files, plotly.js and the data into one HTML document."""

import base64
import hashlib
import html
import json
from importlib.resources import files
from pathlib import Path
from string import Template

from skywave.report.packing import packed
from skywave.report.source import Section

_PAGE = Path(__file__).with_name("page")

# They become one module, in this order.
_SCRIPTS = (
    "data", "elements", "pickers", "charts", "geography", "hour_chart", "working", "circuits",
    "maps", "networks", "collisions", "lfmf", "lineage", "provenance", "main",
)  # fmt: skip


def document(title: str, data: Section) -> bytes:
    plotly = files("plotly").joinpath("package_data/plotly.min.js").read_text(encoding="utf-8")
    script = "\n".join(_read(f"{name}.js") for name in _SCRIPTS)
    page = Template(_read("report.html")).substitute(
        title=html.escape(title),
        script_hashes=" ".join(map(_policy_hash, (plotly, script))),
        style=_read("report.css"),
        data=packed(data | {"coastlines": json.loads(_read("coastlines.json"))}),
        plotly=plotly,
        script=script,
    )
    return page.encode()


def _read(name: str) -> str:
    return (_PAGE / name).read_text(encoding="utf-8")


def _policy_hash(script: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}'"
