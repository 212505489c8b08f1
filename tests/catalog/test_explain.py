import json
import math
import re
import shutil

import pytest
from helpers import small_study

import skywave
from skywave.catalog.rows import behind
from skywave.schemas.tables import TABLES, VIEWS
from skywave.warehouse.store import Warehouse

NOON = ("--circuit", "rome", "--hour", 12, "--frequency", 4)


@pytest.fixture(scope="module")
def catalog(small_warehouse):
    with skywave.open(small_warehouse) as opened:
        yield opened


@pytest.fixture(scope="module")
def crowded(small_warehouse, tmp_path_factory):
    """Beside the small study, one with several months, R12 and grades, and an odd name."""
    folder = shutil.copytree(small_warehouse, tmp_path_factory.mktemp("crowded") / "warehouse")
    names = ("rome", "o'hare [1]\x1b[31m " + "x" * 120)
    study = small_study(
        name="other one",
        months=["2027-01", "2027-07"],
        r12=[10, 100],
        hours_utc=[12],
        frequencies_mhz=[4],
        grades={"voice": {"required_snr_db": 20}, "data": {"required_snr_db": 30}},
        circuits=[{"name": name, "from": "london", "to": "rome"} for name in names],
    )
    skywave.run(study, warehouse=folder, direct=True)
    return folder


def rows_by_table(explanation):
    return {table["table"]: table["rows"] for table in explanation.as_json()["tables"]}


def test_the_json_holds_the_whole_working_of_one_prediction(cli, small_warehouse):
    done = cli("explain", *NOON, "--format", "json", "--warehouse", small_warehouse)
    found = json.loads(done.stdout)
    tables = {table["table"]: table for table in found["tables"]}
    rows = {name: table["rows"] for name, table in tables.items()}
    assert tables["mode_losses"]["columns"]["li_db"] == {
        "symbol": "Li",
        "unit": "dB",
        "meaning": "Absorption loss",
        "equation": "P.533 (20)",
    }
    # From the path's losses and the study's power up to the S/N, by the text's equations.
    fixed = {row["mode_id"]: row for row in rows["fixed_losses"]}
    losses = [
        row["lbf_db"] + row["li_db"] + row["lm_db"]
        + sum(fixed[row["mode_id"]][name] for name in ("lg_db", "lh_db", "lz_db"))
        for row in rows["mode_losses"]
    ]  # fmt: skip
    [transmitter], [noise], [band] = rows["transmitters"], rows["noise"], rows["bandwidths"]
    power = 10 * math.log10(transmitter["power_kw"] * sum(10 ** (-lb / 10) for lb in losses)) + 29.4
    snr = power - noise["fa_total_db"] - 10 * math.log10(band["bandwidth_hz"]) + 204
    assert found["start"]["row"]["snr_db"] == pytest.approx(snr, abs=1e-3)
    assert "fof2_coefficients" in [one["table"] for one in found["references"]]
    assert "fof2_coefficients" not in tables


def test_only_the_rows_behind_the_prediction_are_given(catalog):
    rows = rows_by_table(catalog.explain("rome", 12, 4))
    every = [row for some in rows.values() for row in some]
    for name, value in {"circuit": "rome", "hour_utc": 12, "frequency_mhz": 4}.items():
        assert {row[name] for row in every if name in row} == {value}
    # Six F2 modes of 1 to 6 hops cross 90 km twice a hop, and the mid-point serves the rest.
    assert (len(rows["absorption"]), len(rows["points"]), len(rows["ionosphere"])) == (42, 43, 1)
    assert not any(name.startswith("long_path") for name in rows)


def test_modes_left_out_are_given_with_the_reason(catalog):
    budgets = catalog.sql(
        "from link_budgets where circuit = 'rome' and hour_utc = 12 and frequency_mhz = 4"
    )
    left_out = budgets[~budgets.counted]
    assert 0 < len(left_out) < len(budgets)
    found = catalog.explain("rome", 12, 4)
    rows = rows_by_table(found)
    assert {row["mode_id"] for row in rows["mode_selection"]} == set(budgets.mode_id)
    assert {row["mode_id"] for row in rows["mode_losses"]} == set(budgets[budgets.counted].mode_id)
    for mode in left_out.itertuples():
        assert re.search(rf"^  {mode.hops}{mode.layer} .* no  screened by", str(found), re.M)
    for mode in budgets[budgets.counted].itertuples():
        line = (
            rf"^  {mode.hops}{mode.layer} +{mode.lbf_db:.2f} +{mode.li_db:.2f} .* {mode.lb_db:.2f} "
        )
        assert re.search(line, str(found), re.M)


def test_it_opens_with_the_result_the_mode_that_carries_it_and_what_limits_it(catalog):
    at_noon = "circuit = 'rome' and hour_utc = 12 and frequency_mhz = 4"
    [row] = catalog.sql(f"from predictions where {at_noon}").itertuples()
    modes = catalog.sql(f"from link_budgets where {at_noon} order by field_strength_dbuv_m desc")
    best = next(modes.itertuples())
    found = catalog.explain("rome", 12, 4)
    for words in (
        "runs 1,432 km from london to rome",
        "4 MHz at 12:00 UTC in January 2027",
        f"the S/N is {row.snr_db:.1f} dB".replace("-", "−"),
        f"(BCR) is {row.bcr_pct:.0f} %",
        f"The strongest mode is {best.hops}{best.layer} ",
        f"loses most to absorption ({best.li_db:.1f} dB)",
        "screened by the E layer",
    ):
        assert words in found.summary
    assert found.summary in " ".join(str(found).partition("──")[0].split())
    assert found.as_json()["summary"] == found.summary
    assert "loses most to being above the MUF" in catalog.explain("rome", 0, 15).summary
    assert "a blend" in catalog.explain("vancouver", 6, 7.3).summary
    long = catalog.explain("sydney", 12, 4)
    assert long.tables["reference_frequencies"][0]["fl_mhz"] > 4
    assert "absorbed" in long.summary and "strongest mode" not in long.summary


def test_a_prediction_without_a_signal_still_shows_why(tmp_path):
    skywave.run(small_study(min_elevation_deg=80), warehouse=tmp_path, direct=True)
    with skywave.open(tmp_path) as catalog:
        found = catalog.explain("rome", 12, 4)
    assert "mode_losses" not in found.tables
    assert "No signal arrives, since every mode is below the minimum" in found.summary
    assert str(found).partition("──")[2].count("below the minimum take-off angle") == 9


def test_a_long_path_has_the_whole_day_only_where_the_step_reads_it(catalog):
    found = catalog.explain("vancouver", 6, 7.3)
    hours = {
        name: {row["hour_utc"] for row in rows if "hour_utc" in row}
        for name, rows in rows_by_table(found).items()
    }
    assert hours.pop("long_path_ionosphere") == hours.pop("long_path_sun") == set(range(24))
    assert set().union(*hours.values()) == {6}
    assert "The 46 rows of the day's other hours count too." in str(found)


@pytest.mark.parametrize("circuit", ["rome", "ottawa", "vancouver", "sydney"])
def test_the_text_fits_100_columns_and_cites_every_equation(catalog, circuit):
    found = catalog.explain(circuit, 12, 15)
    for text in (found.text(), found.text(every_row=True)):
        assert max(map(len, text.splitlines())) <= 100
        assert text.index("BCR") < text.index("S/N90") < text.index("Es ") < text.index("foF2")
        for name in found.tables:
            assert all(equation in text for equation in TABLES[name].derived.values()), name


def test_many_rows_are_summed_up_unless_all_are_asked_for(cli, small_warehouse):
    short = cli("explain", *NOON, "--warehouse", small_warehouse).stdout
    whole = cli("explain", *NOON, "--warehouse", small_warehouse, "--all").stdout
    assert "The range of 42 rows." in short and "--all shows every row" in short
    assert (
        len(re.findall(r"^  penetration +\d", whole, re.M)) % 42 == 0 < whole.count("penetration")
    )


def test_it_starts_from_a_row_of_every_table_and_view(catalog):
    declarations = [*VIEWS.values(), *(t for t in TABLES.values() if t.scope != "reference")]
    held = set(catalog.sql("select table_name from meta.parts where rows > 0").table_name)
    held |= {"predictions", "link_budgets", "control_points", "receptions"}
    for declared in (one for one in declarations if one.name in held):
        key = ", ".join(declared.key)
        [where] = catalog.sql(f"select {key} from {declared.name} limit 1").to_dict("records")
        found = catalog.explain(table=declared.name, where=where)
        assert where.items() <= found.row.items()
        assert max(map(len, str(found).splitlines())) <= 100
        if declared.name in TABLES:
            assert found.tables[declared.name] == [found.row]


def test_a_reception_leads_to_each_of_its_frequencies(catalog):
    found = catalog.explain("rome", 18, table="reception_reliability")
    rows = rows_by_table(found)
    assert [row["frequency_mhz"] for row in rows["snr"]] == [4, 7.3, 15]
    budgets = catalog.sql("from link_budgets where circuit = 'rome' and hour_utc = 18")
    strongest = budgets.loc[budgets.groupby("frequency_mhz").field_strength_dbuv_m.idxmax()]
    assert len(strongest) == 3
    for mode in strongest.itertuples():
        line = rf"^ +{mode.frequency_mhz:g} +{mode.hops}{mode.layer} +{mode.lbf_db:.2f} "
        assert re.search(line, str(found), re.M)
    failing = math.prod(1 - row["bcr_pct"] / 100 for row in rows["circuit_reliability"])
    assert found.row["brr_pct"] == pytest.approx(100 * (1 - failing), abs=1e-3)


def test_a_table_with_too_many_rows_is_cut_short_and_says_so(catalog, monkeypatch):
    monkeypatch.setattr(behind, "MOST_ROWS", 10)
    found = catalog.explain("rome", 12, 4)
    assert "absorption" in found.cut_short and len(found.tables["absorption"]) == 10
    assert "--table absorption" in str(found)


def test_an_ambiguous_choice_lists_what_settles_it(cli, crowded):
    done = cli("explain", *NOON, "--warehouse", crowded)
    assert done.returncode == 2
    for line in ("--study small, 'other one'", "--month 2027-01, 2027-07", "--r12 10, 70, 100"):
        assert f"  {line}\n" in done.stderr
    assert "--hour" not in done.stderr

    chosen = ("--circuit", "rome", "--month", "july", "--r12", 100, "--warehouse", crowded)
    assert cli("explain", *chosen).stdout.startswith(
        "circuit rome, 2027-07, R12 100, 12 UTC, 4 MHz"
    )
    assert "--where grade=data, voice" in cli("explain", *chosen, "--table", "receptions").stderr


def test_a_name_stays_text_and_circuits_on_one_path_stay_apart(cli, crowded):
    with skywave.open(crowded) as catalog:
        [name] = catalog.sql("select circuit from circuits where circuit like 'o''h%'").circuit
        for circuit in (name, "rome"):
            found = catalog.explain(circuit, month=7, r12=10)
            assert {row["circuit"] for row in rows_by_table(found)["signals"]} == {circuit}
            assert len(found.tables["circuits"]) == 1
            assert all(len(line) <= 100 or "x" * 99 in line for line in str(found).splitlines())
    text = cli(
        "explain", "--circuit", name, "--month", 7, "--r12", 10, "--warehouse", crowded
    ).stdout
    assert "o'hare [1]" in text and "\x1b" not in text


def test_the_newest_run_answers_unless_another_is_named(small_warehouse, tmp_path):
    folder = shutil.copytree(small_warehouse, tmp_path / "warehouse")
    skywave.run(small_study(power_kw=100), warehouse=folder, direct=True)
    with skywave.open(folder) as catalog:
        new, old = (catalog.explain("rome", 12, 4, run=run).row for run in (None, "previous"))
    assert new["snr_db"] - old["snr_db"] == pytest.approx(10, abs=1e-3)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--circuit", "otawa"], "Did you mean 'ottawa'?"),
        (["--circuit", "rome", "--hour", 5], "Use one of: 0, 6, 12, 18"),
        (["--circuit", "rome", "--frequency", 7300], "Use one of: 4, 7.3, 15"),
        (["--circuit", "rome", "--frequency", "nan"], "Give a number."),
        (["--circuit", "rome", "--month", "2028-01"], "Use one of: 2027-01"),
        (["--month", "13"], "There is no month 13"),
        (["--study", "smal"], "Did you mean 'small'?"),
        (["--table", "mode"], "Did you mean 'modes'?"),
        (["--table", "fading_deciles"], "ships with skywave"),
        (["--table", "snr_percentiles"], "No run that was looked in has snr_percentiles"),
        (["--table", "paths", "--hour", 6], "paths has no column hour_utc"),
        (["--where", "layer"], "COLUMN=VALUE"),
        (["--where", "laier=E"], "Did you mean 'layer'?"),
        (["--where", "hops=1 or true"], "Give a number."),
    ],
)
def test_bad_input_is_refused_with_the_cure(cli, small_warehouse, arguments, words):
    done = cli("explain", *arguments, "--warehouse", small_warehouse)
    assert (done.returncode, done.stdout) == (2, "")
    assert words in done.stderr


def test_a_missing_part_points_to_verify(cli, small_warehouse, tmp_path):
    warehouse = Warehouse.at(shutil.copytree(small_warehouse, tmp_path / "warehouse"))
    warehouse.file_of(warehouse.runs()[0].parts_of("ionosphere")[0]).unlink()
    done = cli("explain", *NOON, "--warehouse", warehouse.root)
    assert done.returncode == 1 and "skywave verify" in done.stderr
