"""Writes docs/report.png, the top of the report on examples/circuit.yaml. It needs Chromium."""

import os
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

import skywave
from skywave.report import write_report
from skywave.warehouse.store import Warehouse

REPOSITORY = Path(__file__).resolve().parent.parent


def main() -> None:
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        run = skywave.run(REPOSITORY / "examples/circuit.yaml", warehouse=folder, direct=True)
        warehouse = Warehouse.at(folder)
        report = write_report(warehouse, warehouse.manifest(run.run_id))
        browser = playwright.chromium.launch(
            executable_path=os.environ.get("CHROMIUM") or shutil.which("chromium"),
            args=["--disable-gpu", "--disable-quic", "--disable-lcd-text"],
        )
        page = browser.new_page(viewport={"width": 1280, "height": 1700})
        page.goto(report.as_uri())
        page.wait_for_selector("main[aria-busy=false]")
        page.select_option("select[name=frequency_mhz]", "9.2")
        last = page.locator("#snr").bounding_box()
        assert last
        page.screenshot(
            path=REPOSITORY / "docs/report.png",
            clip={"x": 0, "y": 0, "width": 1280, "height": last["y"] + last["height"] + 2},
        )


if __name__ == "__main__":
    main()
