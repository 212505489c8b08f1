"""Reports in headless Chromium, and the data inside them."""

import base64
import json
import os
import re
import shutil
import zlib

import pytest
from playwright.sync_api import expect

from skywave.catalog.database.runs import find_run
from skywave.report import write_report
from skywave.warehouse.store import Warehouse

_QUIET = (
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
)
_NAMES = ("chromium", "chromium-browser", "google-chrome")

expect.set_options(timeout=20_000)


def chromium_path():
    found = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, _NAMES)), None)
    return found or pytest.skip("needs Chromium on the PATH, or its file named in CHROMIUM")


def launch(playwright, path):
    return playwright.chromium.launch(executable_path=path, args=list(_QUIET))


def report_of(folder, path):
    warehouse = Warehouse.at(folder)
    return write_report(warehouse, find_run(warehouse, "latest"), path)


def data_in(report):
    packed = re.search(r'<script id="data"[^>]*>([^<]*)<', report.read_text(encoding="utf-8"))[1]
    return json.loads(zlib.decompress(base64.b64decode(packed)))


class Reader:
    """Someone with a report open. `faults` has its errors, warnings, dialogs and requests."""

    def __init__(self, browser, report):
        self.page, self.faults = browser.new_page(viewport={"width": 1300, "height": 900}), []
        self.page.on("console", lambda message: self.faults.append(message.text))
        self.page.on("pageerror", lambda error: self.faults.append(error.stack))
        self.page.on("dialog", lambda dialog: (self.faults.append("dialog"), dialog.dismiss()))
        self.page.on("request", self._requested)
        self.page.goto(report.as_uri())
        expect(self.page.locator("main")).to_have_attribute("aria-busy", "false")

    def _requested(self, request):
        if not request.is_navigation_request() and not request.url.startswith(("blob:", "data:")):
            self.faults.append(request.url)

    def choose(self, section, **choices):
        for name, label in choices.items():
            self.page.locator(f"#{section} select[name={name}]").select_option(label=str(label))

    def title(self, chart):
        return self.page.locator(f"#{chart} .gtitle")

    def traces(self, chart):
        return self.page.locator(f"#{chart}").evaluate("plot => plot.data")

    def point_at(self, chart, x, y):
        """Moves the mouse to a place given in the units of the chart's axes."""
        plot = self.page.locator(f"#{chart}")
        plot.evaluate("plot => plot.scrollIntoView({block: 'center'})")
        (x0, x1), (y0, y1) = plot.evaluate("p => [p.layout.xaxis.range, p.layout.yaxis.range]")
        box = plot.locator(".nsewdrag").first.bounding_box()
        self.page.mouse.move(
            box["x"] + box["width"] * (x - x0) / (x1 - x0),
            box["y"] + box["height"] * (y1 - y) / (y1 - y0),
            steps=2,
        )
        return plot.locator(".hovertext")

    def working(self, chapter, column):
        """The cells of one quantity's line."""
        return self.page.locator(f'[data-chapter="{chapter}"] [data-column={column}] td')

    def save(self, chart, form):
        with self.page.expect_download() as download:
            self.page.locator(f"figure:has(#{chart})").get_by_role("button", name=form).click()
        return download.value
