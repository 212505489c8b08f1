import pytest
from browsing import chromium_path, launch
from helpers import STATIONS
from playwright.sync_api import sync_playwright

import skywave


@pytest.fixture(scope="module")
def browser():
    path = chromium_path()
    with sync_playwright() as playwright:
        yield launch(playwright, path)


@pytest.fixture(scope="package")
def hostile():
    """A name that is markup to HTML, to plotly, to a template and to a file system."""
    return "</script><img src=x><b>$x$</b>%{y}&lt;/../"


@pytest.fixture(scope="package")
def everything(tmp_path_factory, hostile):
    """A warehouse whose one run has every section but a schedule's."""
    study = {
        "name": hostile,
        "months": ["2027-01", "2027-07"],
        "r12": 70,
        "hours_utc": [0, 6, 12, 18],
        "frequencies_mhz": [4, 7.3, 15],
        "power_kw": 10,
        "grades": {"voice": {"required_snr_db": 25}, hostile: {"required_snr_db": 10}},
        "stations": {**STATIONS, hostile: {"lat": -18, "lon": 178}},
        "circuits": [
            {"name": "rome", "from": "london", "to": "rome", "planning": True},
            {"name": hostile, "from": "rome", "to": hostile},
            {"name": "sydney", "from": "london", "to": "sydney"},
            {
                "name": "ottawa",
                "from": "london",
                "to": "ottawa",
                "required_sir_db": 10,
                "interferers": [{"from": hostile}],
            },
        ],
        "networks": {hostile: {"from": "london", "to": hostile, "links": ["rome", hostile]}},
        "areas": {
            "pacific": {
                "from": hostile,
                "grid": {"south": -30, "north": -10, "west": 160, "east": -160, "step_deg": 10},
            },
            "towns": {"from": hostile, "points": {hostile: "14S 172W", "noumea": "22S 166E"}},
        },
        "lfmf": {
            "circuits": [{"name": "mf", "from": "london", "to": "rome", "frequency_khz": 693}],
            "areas": [
                {
                    "name": "night",
                    "from": "london",
                    "frequency_khz": 198,
                    "grid": {"south": 40, "north": 50, "west": 0, "east": 10, "step_deg": 5},
                }
            ],
        },
    }
    folder = tmp_path_factory.mktemp("everything") / "warehouse"
    skywave.run(study, warehouse=folder, direct=True)
    return folder
