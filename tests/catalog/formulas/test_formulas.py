"""Formulas, as the catalogue lists them and with one result's numbers put in."""

import json
import math
import re
from pathlib import Path

import pytest
from helpers import small_study

import skywave
from skywave.catalog.database.definitions import graph_of
from skywave.catalog.explain.explanation import subject_of
from skywave.catalog.formulas import kept
from skywave.catalog.formulas.notation import in_numbers
from skywave.catalog.formulas.parsing import node_of, parse
from skywave.catalog.formulas.working import working_of
from skywave.schemas.tables import TABLES
from skywave.warehouse.store import Warehouse

EXAMPLES = Path(__file__).parents[3] / "examples"
NOON = ("--circuit", "rome", "--hour", 12, "--frequency", 7.3)
_PYTHON = {"×": "*", "−": "-", "^": "**", "√": "sqrt", "π": "pi", "°": "*pi/180"}
_PYTHON |= {raised: f"**{power}" for power, raised in enumerate("²³⁴⁵⁶⁷⁸⁹", 2)}


@pytest.fixture(scope="module")
def catalog(small_warehouse):
    with skywave.open(small_warehouse) as opened:
        yield opened


def by_calculator(numbers):
    """What a reader gets by typing the line in. None if it takes more than a calculator."""
    if re.search(
        r"[|'\[=≠<≤>≥]|none|mod|div|arg_|first_of|count|choose|clamp|yes|no\b|…|unnest", numbers
    ):
        return None
    for sign, python in _PYTHON.items():
        numbers = numbers.replace(sign, python)
    several = {"min": min, "max": max, "sum": sum, "mean": lambda x: sum(x) / len(x)}
    known = {name: lambda *x, f=f: f(x) for name, f in several.items()}
    return eval(numbers, vars(math) | known | {"ln": math.log, "round_even": round})


def test_every_derived_column_has_a_formula_or_its_reason(catalog):
    rows = catalog.sql(
        "select table_name, column_name, formula from meta.columns where formula > ''"
    )
    formulas = {(table, column): text for table, column, text in rows.itertuples(index=False)}
    derived = {(table.name, column) for table in TABLES.values() for column in table.derived}
    assert {one for one in formulas if one[0] in TABLES} == derived
    assert formulas["mode_losses", "lb_db"] == "lbf_db + li_db + lm_db + lg_db + lh_db + lz_db"
    absorption = formulas["mode_losses", "li_db"]
    assert absorption.startswith("hops * (1 + 0.0067 * r12) / cosd(incidence110_deg) * mean_term")
    assert "vertical_mhz = frequency_mhz * cosd(incidence110_deg)" in absorption
    assert "integrals" in formulas["mode_signals", "tx_gain_dbi"]
    assert formulas["predictions", "snr_db"] == formulas["snr", "snr_db"]


def test_the_formulas_are_parsed_once_and_a_damaged_copy_is_not_used(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    read = kept._ordinary.__wrapped__
    first = read()
    [copy] = tmp_path.glob("skywave/formulas/*")
    monkeypatch.setattr(kept, "_parsed", lambda *_: {})
    assert read() == first
    copy.write_bytes(copy.read_bytes().replace(b"0.0067", b"0.0076"))
    assert not any(read().values())


@pytest.mark.parametrize(
    ("sql", "written"),
    [
        ("1 - (2 - 3) / (4 * 5)", "1 − (2 − 3) / (4 × 5)"),
        ("(1 - 2) - (3 + 4)", "1 − 2 − (3 + 4)"),
        ("-2 ** 2", "(−2)²"),  # As DuckDB reads it.
        ("3 * -(2 ** -0.5)", "3 × (−(2^(−0.5)))"),
        ("to_db(1 + 1e-3) / from_db(3)", "10 × log10(1 + 1e−3) / 10^(3 / 10)"),
        ("least(cosd(90 - 1), 5)", "min(cos((90 − 1)°), 5)"),
    ],
)
def test_brackets_stand_where_they_are_needed(sql, written):
    assert in_numbers(node_of(parse(sql))) == written


def test_absorption_reads_as_equation_20_down_to_figure_2(catalog):
    found = catalog.explain("rome", 12, 7.3)
    [mode] = catalog.sql(
        "from link_budgets where circuit = 'rome' and hour_utc = 12 and frequency_mhz = 7.3 "
        "order by field_strength_dbuv_m desc limit 1"
    ).itertuples()
    first, *others = found.formula("li_db")
    assert (first.label["layer"], first.label["hops"]) == (mode.layer, mode.hops)
    assert len(others) == len(found.tables["mode_losses"]) - 1
    assert first.value == pytest.approx(mode.li_db)
    assert first.formula == "n × (1 + 0.0067 × R12) / cos(i) × mean_term"
    assert first.numbers.startswith(f"{mode.hops} × (1 + 0.0067 × 70) / cos(")
    terms = {term.name: term for term in first.walk()}
    assert len(terms["mean_term"].terms) == 2 * mode.hops  # A hop crosses 90 km twice.
    assert terms["vertical_mhz"].formula == "f × cos(i)"
    assert terms["vertical_mhz"].equation == "P.533 (22)"
    assert terms["penetration_factor"].equation == "P.533 Fig. 2"
    assert terms["penetration_factor"].because[0].startswith("foe_ratio ≤ 1 (0.")
    assert "integrals" in found.formula("tx_gain_dbi")[0].note
    assert found.formula("Li")[0] == found.formula("mode_losses.li_db")[0] == first


def check_every_table(found, passed_over=()):
    """Gives the number of lines that a calculator could check."""
    with subject_of(found).trace() as trace:
        tables = [TABLES[name] for name in found.tables.keys() - passed_over]
        terms = [trace.term(table, 0, column) for table in tables for column in table.derived]
        workings = [working_of(term) for term in terms]
    lines = {}
    for working in workings:
        table = TABLES[working.table]
        defined = found.graph.steps[table.name].definition and working.name not in table.supplied
        assert bool(working.formula) == bool(defined), (table.name, working.name)
        assert not working.note, (table.name, working.name, working.note)
        lines |= {one.numbers: one.value for one in working.walk() if isinstance(one.value, float)}
    typed = {line: by_calculator(line) for line in lines if line}
    for line, value in typed.items():
        # The numbers are shown to five figures, and differences lose some.
        assert value is None or value == pytest.approx(lines[line], rel=2e-3, abs=0.01), line
    return sum(value is not None for value in typed.values())


def test_the_numbers_of_every_formula_give_its_value_on_a_calculator(catalog):
    assert check_every_table(catalog.explain("vancouver", 6, 7.3)) > 300


def test_a_method_with_variants_shows_its_own_formulas(tmp_path):
    circuits = small_study()["circuits"][:1]
    study = small_study(method="iturhfprop-14.2", circuits=circuits, hours_utc=[12])
    skywave.run(study, warehouse=tmp_path, direct=True)
    with skywave.open(tmp_path) as opened:
        found = opened.explain("rome", 12, 7.3)
    assert "crossing_absorption" in {term.table for term in found.formula("li_db")[0].walk()}
    own = graph_of(Warehouse.at(tmp_path).runs()[0]).steps
    varied = {name for name, step in own.items() if step.definition and step.definition.variants}
    assert check_every_table(found, found.tables.keys() - varied) > 50


def test_lf_and_mf_have_formulas_and_an_opening(tmp_path):
    skywave.run(EXAMPLES / "lfmf.yaml", warehouse=tmp_path, direct=True)
    with skywave.open(tmp_path) as opened:
        [row] = opened.sql("from lfmf_predictions order by lt_db, circuit limit 1").itertuples()
        found = opened.explain(where={"lfmf_prediction_id": row.lfmf_prediction_id})
        [crossing] = opened.sql(
            "from lfmf_crossings where separation_km > 0 order by all limit 1"
        ).to_dict("records")
        where = {name: crossing[name] for name in TABLES["lfmf_crossings"].key}
        [separation] = opened.explain(table="lfmf_crossings", where=where).formula("separation_km")
    assert f"sky wave is {row.field_strength_dbuv_m:.1f} dB(µV/m)" in found.summary
    assert check_every_table(found) > 50
    # It needs the next point along the radial, which does not lie behind the row.
    assert by_calculator(separation.numbers) == pytest.approx(crossing["separation_km"], rel=1e-4)


def test_a_collisions_sums_take_every_point_and_not_just_the_worst(tmp_path):
    with pytest.warns(skywave.InputWarning):
        skywave.run(EXAMPLES / "season" / "season.yaml", warehouse=tmp_path, direct=True)
    with skywave.open(tmp_path) as opened:
        [row] = opened.sql("from collisions order by harmed_points desc limit 1").to_dict("records")
        where = {name: row[name] for name in ("interferer_id", "epoch_id")}
        found = opened.explain(table="collisions", where=where)
    [lost], [harmed] = found.formula("lost_point_minutes"), found.formula("harmed_points")
    assert (lost.note, harmed.note) == (None, None)
    assert harmed.terms[0].value == row["harmed_points"] > 1
    summed = by_calculator(lost.terms[0].numbers)
    assert summed / 100 == pytest.approx(row["lost_point_minutes"], rel=1e-4)
    assert f"(S/I) is {found.tables['sir'][0]['sir_db']:.1f} dB".replace("-", "−") in found.summary


def test_a_value_that_its_formula_does_not_give_is_pointed_out(catalog):
    found = catalog.explain("rome", 12, 7.3)
    found.tables["snr"][0]["snr_db"] += 3
    [working] = found.formula("snr_db")
    assert f"the run stored {found.tables['snr'][0]['snr_db']:.5g}" in working.note


def test_the_command_shows_formulas_as_text_and_json(cli, small_warehouse):
    asked = ("explain", *NOON, "--warehouse", small_warehouse, "--formula", "snr_db")
    text = cli(*asked, "--formula", "li_db").stdout
    assert "S/N = Pr − Fa − 10 × log10(b) + 204" in text
    assert max(map(len, text.splitlines())) <= 100
    assert text.count(" term = ") == 1
    assert cli(*asked, "--formula", "li_db", "--all").stdout.count(" term = ") > 20
    found = json.loads(cli(*asked, "--format", "json").stdout)
    [working] = found["workings"]
    assert working["numbers"] in text
    assert by_calculator(working["numbers"]) == pytest.approx(found["start"]["row"]["snr_db"], 1e-3)
    [snr] = (table for table in found["tables"] if table["table"] == "snr")
    assert snr["formulas"]["snr90_db"] == "snr_db - snr_lower_decile_db"
    refused = cli(*asked, "--formula", "li_dB")
    assert (refused.returncode, refused.stdout) == (2, "")
    assert "li_db" in refused.stderr


def test_a_run_that_stored_only_its_results_has_the_same_formulas(catalog, tmp_path):
    skywave.run(small_study(store="results"), warehouse=tmp_path, direct=True)
    with skywave.open(tmp_path) as lean:
        again = lean.explain("rome", 12, 7.3).formula("li_db")
    assert again == catalog.explain("rome", 12, 7.3).formula("li_db")
