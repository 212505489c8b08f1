"""Puts the page's files, plotly.js and the data into one HTML document."""

import base64
import hashlib
import html
import json
from importlib.resources import files
from pathlib import Path
from string import Template

from skywave.report.packing import decimals_of, packed
from skywave.report.source import Section
from skywave.schemas.errors import InputError
from skywave.schemas.glossary import GLOSSARY

_PAGE = Path(__file__).with_name("page")

# They become one module, in this order.
_SCRIPTS = (
    "data", "elements", "pickers", "charts", "geography", "hour_chart", "working", "circuits",
    "maps", "networks", "finder", "season", "collision_sheet", "party", "collisions", "lfmf",
    "frequency_sets", "over_time", "antennas", "own_tables", "lineage", "measurements",
    "provenance", "main",
)  # fmt: skip


def require_html(path: Path, what: str) -> Path:
    """An existing file is replaced, so a slip of the pen must not name a study."""
    if path.is_dir() or path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"The {what} cannot be {path}. Name a file that ends in .html.")
    return path


def document(title: str, data: Section, borders: bool = True) -> bytes:
    common = {
        "coastlines": json.loads(page_file("coastlines.json")),
        "borders": json.loads(page_file("borders.json")) if borders else None,
        "glossary": {
            name: {
                "meaning": column.meaning,
                "symbol": column.symbol,
                "unit": column.unit,
                "decimals": decimals_of(name),
            }
            for name, column in GLOSSARY.items()
        },
    }
    plotly = files("plotly").joinpath("package_data/plotly.min.js").read_text(encoding="utf-8")
    script = "\n".join(page_file(f"{name}.js") for name in _SCRIPTS)
    page = Template(page_file("report.html")).substitute(
        title=html.escape(title),
        script_hashes=" ".join(map(policy_hash, (plotly, script))),
        style=page_file("report.css") + page_file("season.css"),
        data=packed(data | common),
        plotly=plotly,
        script=script,
    )
    return page.encode()


def page_file(name: str) -> str:
    return (_PAGE / name).read_text(encoding="utf-8")


def policy_hash(script: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}'"
