"""Lists of a schedule's collisions, from the plain view."""

from collections.abc import Mapping

import duckdb

from skywave.catalog.coordination.parties import known_code
from skywave.schemas.errors import InputError, suggest
from skywave.schemas.study import Study
from skywave.schemas.study.schedule import Schedule
from skywave.schemas.values import Month
from skywave.warehouse.manifest import Manifest
from skywave.warehouse.store import Warehouse

ORDERS = {
    "loss": "lost_point_minutes desc",
    "reliability": "reliability_lost_pct desc",
    "points": "harmed_points desc",
    "margin": "worst_margin_db",
    "overlap": "monthly_overlap_minutes desc",
    "frequency": "wanted_frequency_khz, wanted_slot_utc",
}
WORST_FIRST = (
    "lost_point_minutes desc, study, year, month, r12, wanted_requirement, interfering_requirement"
)
_EVERY_COLUMN = "columns(lambda name: name = 'run_id' or not ends_with(name, '_id'))"
_ROW = """
    concat_ws(', ',
        {0}_requirement || ' ' || coalesce({0}_broadcaster_name, {0}_broadcaster, ''),
        coalesce({0}_site_name, {0}_site)
    ) || coalesce(' (' || {0}_administration || ')', '') as "{1}",
    {0}_frequency_khz as "kHz{2}",
    {0}_slot_utc as "UTC{2}"
"""
_BRIEF = f"""
    round(lost_point_minutes)::bigint as "point-minutes lost",
    {_ROW.format("wanted", "harmed", "")},
    {_ROW.format("interfering", "by", " ")},
    collision_kind as kind,
    harmed_points || '/' || served_points as "points harmed"
"""
# A table shows what it is sorted by.
_SORTED_BY = {
    "reliability": 'round(reliability_lost_pct::double, 1) as "reliability lost (%)"',
    "margin": 'round(worst_margin_db::double, 1) as "worst margin (dB)"',
    "overlap": 'monthly_overlap_minutes as "minutes shared"',
}
_EPOCH = 'printf(\'%d-%02d\', year, month) as "in", r12 as "R12"'


def newest_schedule(warehouse: Warehouse, study: str | None, month: str | None) -> Manifest:
    """The newest run that has a schedule, of this study and month where they are given."""
    warehouse.require()
    runs = [run for run in warehouse.runs() if "requirements" in run.columns]
    if not runs:
        raise InputError(f"{warehouse.root} has no schedule. Run a study that has one.")
    if study is not None:
        names = [run.study_name for run in runs]
        if not (runs := [run for run in runs if run.study_name == study]):
            raise InputError(f"No schedule is called '{study}'. {suggest(study, names)}")
    if month is not None:
        months = sorted({one for run in runs for one in run.months})
        if not (runs := [run for run in runs if str(_month(month)) in run.months]):
            raise InputError(f"No schedule was run for {month}. Use one of: {', '.join(months)}.")
    return runs[-1]


def _month(written: str) -> Month:
    try:
        return Month.parse(written)
    except ValueError as error:
        raise InputError(f"--month: {error}") from None


def stored_schedule(run: Manifest, month: str | None = None) -> tuple[Study, Schedule]:
    """A run's study, perhaps for only one of its months, and that study's schedule."""
    study = Study.model_validate(run.study | ({"months": month} if month else {}))
    assert study.schedule
    return study, study.schedule


def collision_list(
    connection: duckdb.DuckDBPyConnection,
    study: str,
    month: str | None,
    parties: Mapping[str, object],
    by: str | None = None,
    brief: bool = False,
    order: str = "loss",
    kind: str | None = None,
) -> duckdb.DuckDBPyRelation:
    """Worst first. `parties` has values of columns of `requirements`, which either side may have.

    `by` names such a column, to total the collisions for each of its values.
    """
    values: dict[str, object] = {"study": study}
    conditions = ["study = $study"]
    if month is not None:
        values |= {"year": _month(month).year, "month": _month(month).number}
        conditions.append("year = $year and month = $month")
    if kind is not None:
        values["kind"] = kind
        conditions.append("collision_kind = $kind")
    for name, value in parties.items():
        values[name] = known_code(name, value, _codes(connection, study, name))
        conditions.append(f"${name} in (wanted_{name}::varchar, interfering_{name}::varchar)")
    chosen = f"from collisions where {' and '.join(conditions)}"
    if by is not None:
        return connection.sql(_totals(chosen, by, brief), params=values)
    shown = [_EVERY_COLUMN]
    if brief:
        epochs = connection.execute(f"select distinct year, month, r12 {chosen}", values).fetchall()
        shown = [*filter(None, [_SORTED_BY.get(order)]), _BRIEF, *[_EPOCH] * (len(epochs) > 1)]
    query = f"select {', '.join(shown)} {chosen} order by {ORDERS[order]}, {WORST_FIRST}"
    return connection.sql(query, params=values)


def _totals(chosen: str, by: str, brief: bool) -> str:
    totals = f"""
        with chosen as ({chosen}), sides as (
            select run_id, wanted_{by} as code, true as suffers, lost_point_minutes from chosen
            union all
            select run_id, interfering_{by}, false, lost_point_minutes from chosen
        )
        select
            code as {by},
            count_if(suffers)::bigint as collisions_suffered,
            count_if(not suffers)::bigint as collisions_caused,
            round(sum(lost_point_minutes * suffers::integer))::bigint as point_minutes_lost,
            round(sum(lost_point_minutes * (not suffers)::integer))::bigint as point_minutes_taken,
            max(code_name) as name
        from sides
        left join (from code_names where code_kind = '{by}') using (run_id, code)
        group by code
    """
    plain = f"""
        {by} as code, name, collisions_suffered as "collisions suffered",
        collisions_caused as "collisions caused", point_minutes_lost as "point-minutes lost",
        point_minutes_taken as "taken from others"
    """
    return (
        f"select {plain if brief else '*'} from ({totals}) order by point_minutes_lost desc, {by}"
    )


def _codes(connection: duckdb.DuckDBPyConnection, study: str, name: str) -> list[str]:
    query = f"""
        select distinct {name}::varchar from requirements join meta.runs using (run_id)
        where study = ?
    """
    return [code for (code,) in connection.execute(query, [study]).fetchall()]
