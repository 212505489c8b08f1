"""The formulas in the report's working."""

import shlex

from browsing import Reader, chromium_path, launch, report_of
from playwright.sync_api import expect, sync_playwright

import skywave


def test_a_value_opens_its_formula_with_its_own_numbers(small_warehouse, tmp_path, cli):
    where = "where circuit = 'rome' and hour_utc = 12 and frequency_mhz = 7.3"
    with skywave.open(small_warehouse) as catalog:
        [cell] = catalog.sql(f"from predictions {where}").itertuples()
        modes = list(catalog.sql(f"from link_budgets {where} order by layer, hops").itertuples())
    path = chromium_path()
    with sync_playwright() as playwright:
        reader = Reader(launch(playwright, path), report_of(small_warehouse, tmp_path / "r.html"))
        reader.choose("circuits", circuit="rome")
        reader.point_at("reliability", 12, 7.3)
        reader.page.mouse.down()
        reader.page.mouse.up()
        expect(reader.page.locator("#working h3")).to_contain_text("12:00 UTC on 7.3 MHz")

        opened = reader.page.locator("[data-chapter='Modes'] tr.formula")
        for place in (0, len(modes) - 1):
            mode = modes[place]
            reader.working("Modes", "lbf_db").nth(2 + place).click()
            expect(opened).to_contain_text("Lbf = 32.45 + 20 × log10(f) + 20 × log10(p′)")
            expect(opened).to_contain_text(f"log10(7.3) + 20 × log10({mode.slant_range_km:.1f})")
        reader.working("Modes", "field_strength_dbuv_m").nth(2).click()
        expect(opened).to_contain_text(
            f"10 × log10(10) + 0.0 + 20 × log10(7.3) − {modes[0].lb_db:.1f}"
        )
        reader.working("Modes", "tx_gain_dbi").nth(2).press("Enter")
        expect(opened).to_contain_text("needs integrals")

        reader.working("S/N and reliability", "snr_db").nth(2).click()
        opened = reader.page.locator("[data-chapter='S/N and reliability'] tr.formula")
        expect(opened).to_contain_text(f"= (−{-cell.receiver_power_dbw:.1f}) − ")
        _, *arguments = shlex.split(opened.locator("code").inner_text())
        assert reader.faults == []
    assert f"= {cell.snr_db:.5g} dB" in cli(*arguments, "--warehouse", small_warehouse).stdout
