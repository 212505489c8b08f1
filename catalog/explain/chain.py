"""One prediction's chain of terms, from its given values to its reliability."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from skywave.catalog.explain.workings import Subject
from skywave.catalog.formulas.live import LiveTerms
from skywave.catalog.formulas.nodes import Call, Constant, Node
from skywave.catalog.formulas.terms import Term, Use
from skywave.catalog.formulas.working import difference
from skywave.schemas.errors import InputError, SkywaveError

# These come from maps and series of hundreds of coefficients, so the chain starts after them.
_GIVEN_TABLES = ("midpoints", "ionosphere", "magnetic_field", "noise_maps")
_GIVEN_COLUMNS = ("fof2_mhz", "m3000f2", "foe_mhz")

# By table, the settings that nothing but formulas depend on, and the results that follow them.
_SETTINGS = {
    "transmitters": ("power_kw",),
    "grades": ("required_snr_db",),
    "bandwidths": ("bandwidth_hz",),
    "noise_environments": ("man_made_1mhz_db",),
    "services": ("required_sir_db",),
}
_RESULTS = {
    "signals": ("field_strength_dbuv_m", "receiver_power_dbw"),
    "snr": ("snr_db", "snr90_db"),
    "circuit_reliability": ("bcr_pct",),
    "sir": ("sir_db",),
    "overall_reliability": ("icr_pct", "ocr_pct"),
}
_LEVELS = ("own_hour_dbuv_m", "own_hour_power_dbw")
# No formula uses these, but they say why a mode is or is not among those that are summed.
_REASONS = ("mode_selection", "lowest_modes")


@dataclass(frozen=True)
class Chain:
    """`settings` and `results` are by the names that a workbook defines for them.

    `formulas` has every term, after those that it uses. One that is given has None.
    """

    settings: dict[str, Term]
    results: dict[str, Term]
    formulas: dict[Term, Node | None]


def chain_of(subject: Subject, can_write: Callable[[Node], bool]) -> Chain:
    ids = _ids(subject)
    with subject.trace() as trace:

        def terms(table: str, columns: tuple[str, ...] = (), **only: Any) -> Iterator[Term]:
            declared = subject.graph.tables[table]
            for number, row in enumerate(subject.tables.get(table, ())):
                if all(row.get(name, value) == value for name, value in only.items()):
                    yield from (
                        trace.term(declared, number, c) for c in columns or declared.derived
                    )

        settings, results = (
            {term.name: term for table in listed for term in terms(table, listed[table], **ids)}
            for listed in (_SETTINGS, _RESULTS)
        )
        if "sir_db" not in results:
            settings.pop("required_sir_db", None)
        for row in subject.tables.get("averaged_hours", ()):
            own = {"prediction_id": row["prediction_id"]}
            [request] = (one for one in subject.tables["requests"] if one.items() >= own.items())
            [power] = terms("transmitters", ("power_kw",), circuit_id=request["circuit_id"])
            levels = terms("averaged_hours", _LEVELS, **own, hours_later=row["hours_later"])
            for level, worked in zip(
                levels, terms("own_hour_signals", _LEVELS, **own), strict=True
            ):
                level.node = _at_power(level, power) if row["hours_later"] else Use(worked)
        reasons = [term for table in _REASONS for term in terms(table)]
        wanted = [*results.values(), *settings.values(), *reasons]
        formulas = LiveTerms(wanted, _is_given, can_write).formulas
        _require_as_stored(formulas)
    powers = [term for term in formulas if term.name == "power_kw" and term not in wanted]
    for number, term in enumerate(powers, 1):
        settings[f"interfering_power{f'_{number}' * (len(powers) > 1)}_kw"] = term
    return Chain(settings, results, formulas)


def _at_power(level: Term, power: Term) -> Node:
    """sg3-plus keeps only the levels of the hours on either side. They still follow the power."""
    as_run = replace(level, meaning=f"{level.meaning}, at the run's power")
    ratio = Call("/", (Use(power), Constant(power.value)))
    return Call("+", (Use(as_run), Call("*", (Constant(10), Call("log10", (ratio,))))))


def _is_given(term: Term) -> bool:
    stored = term.kind == "result"
    return stored and (term.table in _GIVEN_TABLES or term.name in _GIVEN_COLUMNS)


def _ids(subject: Subject) -> dict[str, Any]:
    """Of the one prediction, grade and set of interferers that the subject is about."""
    known = ("prediction_id", "grade_id", "situation_id")
    ids = {name: subject.row[name] for name in known if subject.row.get(name) is not None}

    def rows(table: str) -> list[dict[str, Any]]:
        every = subject.tables.get(table, ())
        return [row for row in every if all(row.get(c, v) == v for c, v in ids.items())]

    graded = rows("overall_reliability") or rows("circuit_reliability")
    if "prediction_id" not in ids or not graded:
        raise InputError(
            f"A workbook is of one HF prediction and its reliability, and this row of "
            f"{subject.start.name} has none. Start from a row of predictions, interference, "
            "single_interference or collisions."
        )
    main = {row["grade_id"] for row in rows("grades") if row["main_grade"]}
    first = min(graded, key=lambda row: (row["grade_id"] not in main, row.get("ocr_pct", 0)))
    ids |= {name: first[name] for name in (*known, "circuit_id") if name in first}
    situations = rows("situations")
    return ids | ({"service_id": situations[0]["service_id"]} if situations else {})


def _require_as_stored(formulas: dict[Term, Node | None]) -> None:
    for term in formulas:
        if term.kind == "result" and not _is_given(term) and (fault := difference(term)):
            raise SkywaveError(f"No workbook was written. {term.table}.{term.name}: {fault}")
