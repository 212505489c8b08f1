"""The report as a reader meets it. Its numbers are checked against the catalogue's views."""

from xml.etree import ElementTree

import numpy as np
import pytest
from browsing import Reader, report_of
from helpers import small_study
from playwright.sync_api import expect

import skywave
from skywave.report.sections import working


def written(value, decimals=1):
    return "–" if value != value else f"{round(value, decimals) + 0:.{decimals}f}".replace("-", "−")


@pytest.fixture(scope="module")
def _opened(browser, everything, tmp_path_factory):
    return Reader(browser, report_of(everything, tmp_path_factory.mktemp("page") / "all.html"))


@pytest.fixture
def reader(_opened):
    yield _opened
    faults, _opened.faults[:] = list(_opened.faults), []
    assert faults == []


@pytest.fixture(scope="module")
def sql(everything):
    with skywave.open(everything) as catalog:
        yield catalog.sql


def test_it_shows_what_the_study_holds_with_units_on_the_axes(reader):
    sections = "Circuits,LF and MF,Coverage,Networks,Interference,Trend,Tables,Provenance"
    expect(reader.page.locator("h2")).to_have_text(sections.split(","))
    titles = set(reader.page.locator(".xtitle, .ytitle").all_text_contents())
    assert {"Time (h UTC)", "Frequency (MHz)", "Loss (dB)"} <= titles
    assert {title for title in titles if not title.endswith(")")} == {"Mode"}


def test_the_controls_choose_the_chart_and_its_lines(reader, sql, hostile):
    reader.choose("circuits", circuit="rome", month="July 2027", grade=hostile)
    expect(reader.title("snr")).to_contain_text("rome · July 2027, R12 70 · required S/N 10.0 dB")
    where = "where circuit = 'rome' and month = 7"
    hours = sql(f"from usable_frequencies {where} and grade = ? order by hour_utc", [hostile])
    heat, *lines = reader.traces("snr")
    drawn = {line.get("name"): line["y"] for line in lines}
    for name, column in {"Basic MUF": "basic_muf_mhz", "OWF": "owf_mhz", "LUF": "luf_mhz"}.items():
        assert drawn[name] == pytest.approx(list(hours[column]), abs=0.0051)
    snr = sql(f"from predictions {where} and frequency_mhz = 15 order by hour_utc")["snr_db"]
    assert heat["z"][-1] == pytest.approx(list(snr), abs=0.051)

    plan = sql(f"from frequency_plans {where} and grade = ? order by hour_utc", [hostile])
    expect(reader.page.locator("#plan tbody tr").first.locator("td")).to_have_text(
        ["Planned (MHz)", *(f"{mhz:g}" for mhz in plan["planned_frequency_mhz"])]
    )


def test_a_cell_gives_its_values_on_hover_and_its_working_when_chosen(reader, sql):
    reader.choose("circuits", circuit="rome", month="January 2027", grade="voice")
    where = "where circuit = 'rome' and month = 1 and hour_utc = 12"
    cell = sql(f"from predictions {where} and frequency_mhz = 4").iloc[0]
    expect(reader.point_at("reliability", 12, 4)).to_contain_text(f"S/N {written(cell.snr_db)} dB")
    reader.page.mouse.down()
    reader.page.mouse.up()
    expect(reader.page.locator("#working h3")).to_contain_text("12:00 UTC on 4 MHz")

    modes = sql(f"from link_budgets {where} and frequency_mhz = 4 order by layer, hops")
    expect(reader.working("Modes", "li_db")).to_have_text(
        ["Absorption loss", "Li", *map(written, modes["li_db"]), "dB", "P.533 (20)"]
    )
    reasons = reader.working("Modes", "left_out_because").all_text_contents()[2:-2]
    assert reasons == list(modes["left_out_because"].fillna("–"))
    assert "screened by the E layer" in reasons
    bars = zip(*(trace["x"] for trace in reader.traces("link-budget")), strict=True)
    totals = [sum(losses) for losses in bars if None not in losses]
    assert totals == pytest.approx(list(modes["lb_db"].dropna()), abs=0.3)
    fof2 = sql(f"from control_points {where} and point = 'M'")["fof2_mhz"][0]
    expect(reader.working("Control points", "fof2_mhz").nth(2)).to_have_text(written(fof2, 2))
    for chapter, column in (("Signal", "receiver_power_dbw"), ("S/N and reliability", "bcr_pct")):
        expect(reader.working(chapter, column).nth(2)).to_have_text(written(cell[column]))


def test_a_circuit_with_interferers_shows_what_they_leave(reader, sql):
    reader.choose("circuits", circuit="ottawa", month="July 2027", grade="voice")
    expect(reader.title("ocr")).to_contain_text("ottawa · July 2027")
    cells = sql(
        "from interference where (circuit, month, grade) = ('ottawa', 7, 'voice') "
        "order by frequency_mhz, hour_utc"
    )
    drawn = [row for row in reader.traces("ocr")[0]["z"] if row[0] is not None]
    assert np.ravel(drawn) == pytest.approx(list(cells["ocr_pct"]), abs=0.051)
    best = cells.sort_values("bcr_pct", ascending=False, kind="stable").groupby("hour_utc").first()
    line = reader.page.locator("#plan tr", has_text="Its OCR").locator("td.number")
    expect(line).to_have_text(list(map(written, best["ocr_pct"])))
    reader.choose("circuits", circuit="rome")
    expect(reader.page.locator("#ocr")).to_be_hidden()


def test_odd_hours_and_close_channels_are_drawn_as_they_are(browser, tmp_path):
    channels = [5.505, 5.598, 5.616, 13.291]
    antenna = {"type": "dipole", "height_m": 12, "bearing_deg": 130}
    digital = {"amplitude_ratio_db": 10, "time_window_ms": 1, "frequency_window_hz": 5}
    circuit = {"from": "london", "to": "rome", "tx_antenna": antenna, "digital": digital}
    study = small_study(circuits=[circuit], hours_utc=["22-0", "11-12"], frequencies_mhz=channels)
    skywave.run(study, warehouse=tmp_path, direct=True)
    reader = Reader(browser, report_of(tmp_path, tmp_path / "odd.html"))
    heat, *lines = reader.traces("digital_reliability")
    assert heat["x"] == [-0.5, 0.5, 10.5, 11.5, 12.5, 21.5, 22.5, 23.5]
    assert set(np.diff(heat["y"])) == {1}
    [muf] = [line for line in lines if line.get("name") == "Basic MUF"]
    assert muf["x"] == [0, None, 11, 12, None, 22, 23]
    with skywave.open(tmp_path) as catalog:
        [night, noon] = catalog.sql(
            "select distinct hour_utc, basic_muf_mhz from predictions where hour_utc in (0, 12) "
            "order by all"
        )["basic_muf_mhz"]
    assert channels[2] < night < channels[3] < noon
    assert 2 < muf["y"][0] < 3 < muf["y"][3]
    expect(reader.page.locator("#snr .ytick text")).to_have_text(list(map(str, channels)))
    about = "10 kW · transmitting antenna: dipole (length 0.5 λ, height 12 m), on 130° · receiving"
    expect(reader.page.locator("#circuits")).to_contain_text(about)
    assert reader.faults == []


def test_a_long_path_has_its_own_working(reader, sql):
    reader.choose("circuits", circuit="sydney", month="July 2027", hour_utc="06:00")
    reader.choose("circuits", frequency_mhz=15)
    [field] = sql(
        "from predictions where (circuit, month, hour_utc, frequency_mhz) = ('sydney', 7, 6, 15)"
    )["field_strength_dbuv_m"]
    expect(reader.working("Long-path signal", "el_dbuv_m").nth(2)).to_have_text(written(field))
    expect(reader.page.locator("#link-budget")).to_be_hidden()


def test_a_grid_is_mapped_in_one_piece_across_the_date_line(reader, sql):
    reader.choose("maps", number="pacific", column="Signal-to-noise ratio", month="July 2027")
    reader.choose("maps", hour_utc="06:00", frequency="7.3 MHz")
    expect(reader.title("map")).to_contain_text("July 2027, R12 70 · 06:00 UTC · 7.3 MHz")
    points = sql(
        "from predictions where (area, month, hour_utc, frequency_mhz) = ('pacific', 7, 6, 7.3) "
        "order by rx_lat, (rx_lon + 360) % 360"
    )
    heat, coast, *_ = reader.traces("map")
    assert heat["x"] == [160, 170, 180, 190, 200]
    assert np.ravel(heat["z"]) == pytest.approx(list(points["snr_db"]), abs=0.051)
    expect(reader.point_at("map", 190, -20)).to_contain_text("20.00°S 170.00°W")
    expect(reader.page.locator("#map .xtick", has_text="−170")).to_have_count(1)
    new_caledonia = [
        x
        for x, y in zip(coast["x"], coast["y"], strict=True)
        if x and -23 < y < -20 < 160 < x < 170
    ]
    assert 163.5 < min(new_caledonia) < 164.5


def test_lfmf_has_its_night_and_its_map(reader, sql):
    reader.choose("lfmf", month="July 2027")
    expect(reader.title("night")).to_contain_text("July 2027")
    night = sql("from lfmf_predictions where (circuit, month) = ('mf', 7) order by hour_utc")
    evening_first = night["field_strength_dbuv_m"][[2, 3, 0, 1]]
    assert reader.traces("night")[0]["y"] == pytest.approx(list(evening_first), abs=0.051)

    reader.choose("maps", number="night")
    reader.choose("maps", month="January 2027", hour_utc="00:00")
    expect(reader.title("map")).to_contain_text("January 2027, R12 70 · 00:00 UTC · 198 kHz")
    fields = sql(
        "from lfmf_predictions where (area, month, hour_utc) = ('night', 1, 0) "
        "order by rx_lat, rx_lon"
    )["field_strength_dbuv_m"]
    assert np.ravel(reader.traces("map")[0]["z"]) == pytest.approx(list(fields), abs=0.051)


def test_a_network_shows_its_links_reliabilities(reader, sql, hostile):
    reader.choose("networks", grade="voice", hour_utc="18:00")
    where = "where (month, hour_utc, grade) = (1, 18, 'voice')"
    links = sql(
        f"from adaptive_receptions {where} and circuit in ('rome', ?) order by circuit", [hostile]
    )
    expect(reader.page.locator("#network-map .annotation-text")).to_have_text(
        [f"{written(bcr)} %" for bcr in links["best_bcr_pct"]]
    )
    [whole] = sql(f"from network_hours {where}")["network_reliability_pct"]
    expect(reader.page.locator("#networks")).to_contain_text(f"{written(whole)} % at 18:00 UTC")


def test_the_tables_are_folded_away_and_show_only_the_chosen_ones_neighbours(reader):
    made_from, chosen, read_by = reader.page.locator(".neighbours > div").all()
    expect(chosen).to_be_hidden()
    reader.page.locator("#lineage summary").click()
    made_from.get_by_text("mode_signals", exact=True).click()
    made_from.get_by_text("mode_losses").click()
    expect(chosen.locator("button")).to_have_text(["mode_losses"])
    expect(made_from).to_contain_text("fixed_losses")
    expect(read_by.locator("button")).to_have_text(["mode_signals"])


def test_names_stay_text(reader, hostile):
    page = reader.page
    reader.choose("circuits", circuit=hostile)
    reader.choose("maps", number="towns")
    expect(page.locator("h1")).to_have_text(hostile)
    expect(page).to_have_title(f"{hostile} · skywave report")
    expect(reader.title("reliability")).to_contain_text(hostile)
    expect(reader.title("map")).to_contain_text("towns")
    for legend in ("#network-day", "#map"):
        expect(page.locator(f"{legend} .legend")).to_contain_text(hostile)
    expect(page.locator("#worst-interference .ytick text").first).to_contain_text(hostile)
    expect(reader.point_at("map", 188, -14)).to_contain_text(hostile)
    assert page.locator("img, main b, main a").count() == 0


def test_a_chart_is_saved_as_png_or_svg(reader, hostile):
    reader.choose("circuits", circuit=hostile)
    png, svg = (reader.save("reliability", form) for form in ("PNG", "SVG"))
    assert png.path().read_bytes().startswith(b"\x89PNG")
    assert png.suggested_filename.startswith("skywave-Basic-circuit-reliability-script-img-src-x")
    assert svg.suggested_filename.removesuffix(".svg").replace("-", "").isalnum()
    drawing = ElementTree.parse(svg.path()).getroot()
    assert "</script><img src=x><b>" in "".join(drawing.itertext())
    assert not [node for node in drawing.iter() if node.tag.endswith(("script", "img"))]


def test_charts_fit_the_paper(reader):
    reader.page.emulate_media(media="print")
    reader.page.set_viewport_size({"width": 700, "height": 900})
    edges = reader.page.locator(".main-svg").evaluate_all(
        "all => all.map(svg => svg.getBoundingClientRect().right)"
    )
    reader.page.set_viewport_size({"width": 1300, "height": 900})
    reader.page.emulate_media(media="screen")
    assert 690 < max(edges) <= 700


def test_the_policy_lets_no_other_script_run(reader):
    ran = reader.page.evaluate(
        """() => {
            const script = Object.assign(document.createElement("script"), {text: "ran = true"});
            document.body.append(script);
            return window.ran ?? false;
        }"""
    )
    assert not ran
    assert "Content Security Policy" in reader.faults.pop()


def test_a_cell_whose_working_is_left_out_says_so(browser, small_warehouse, tmp_path, monkeypatch):
    monkeypatch.setattr(working, "MOST_PREDICTIONS", 12)
    reader = Reader(browser, report_of(small_warehouse, tmp_path / "small.html"))
    expect(reader.page.locator("h2")).to_have_text(["Circuits", "Tables", "Provenance"])
    expect(reader.page.locator("#left-out")).to_contain_text("12 of the charts' 48 predictions")
    expect(reader.working("Noise", "fa_total_db")).to_have_count(5)
    reader.page.locator("tr.choosable", has_text="vancouver").click()
    expect(reader.page.locator("#working")).to_contain_text("not in the report")
    expect(reader.working("Noise", "fa_total_db")).to_have_count(0)
    assert reader.faults == []


def test_borders_can_be_turned_off_on_every_map(reader):
    def borders(chart):
        [found] = [trace for trace in reader.traces(chart) if trace.get("meta") == "borders"]
        return found

    # Where Egypt, Libya and Sudan meet.
    line = borders("map")
    assert (25, 22) in zip(line["x"], line["y"], strict=True)
    note = reader.page.locator("#maps .borders")
    expect(note.get_by_text("Natural Earth")).to_be_visible()
    note.get_by_role("checkbox").uncheck()
    reader.choose("maps", number="towns")
    expect(reader.title("map")).to_contain_text("towns")
    assert not borders("map")["visible"]
    assert not borders("network-map")["visible"]
    note.get_by_role("checkbox").check()
    assert borders("network-map")["visible"]


def test_maps_name_the_best_frequency_and_the_strongest_mode(reader, sql):
    where = "where (area, month, hour_utc) = ('pacific', 7, 18)"
    expected = {
        "Best frequency": "select printf('%g MHz', arg_max(frequency_mhz, (bcr_pct, snr_db))) "
        f"from predictions {where} and frequency_mhz <= hpf_mhz group by rx_lat, rx_lon",
        "Strongest mode": f"select strongest_mode from predictions {where} and frequency_mhz = 4",
    }
    reader.choose("maps", number="pacific", column="Basic circuit reliability", grade="voice")
    reader.choose("maps", month="July 2027", hour_utc="18:00", frequency="4 MHz")
    for title, query in expected.items():
        reader.choose("maps", column=title)
        expect(reader.title("map")).to_contain_text(title)
        heat = reader.traces("map")[0]
        drawn = [heat["colorbar"]["ticktext"][value] for value in np.ravel(heat["z"])]
        assert drawn == list(sql(f"{query} order by rx_lat, (rx_lon + 360) % 360").iloc[:, 0])
