"""Lists of a schedule's collisions, from the plain view."""

from collections.abc import Mapping

import duckdb

from skywave.schemas.errors import InputError, suggest
from skywave.schemas.values import Month
from skywave.warehouse.manifest import Manifest
from skywave.warehouse.store import Warehouse

WORST_FIRST = (
    "reliability_lost_pct desc, worst_margin_db, study, year, month, r12, wanted_requirement, "
    "interfering_requirement"
)
_EVERY_COLUMN = "columns(lambda name: name = 'run_id' or not ends_with(name, '_id'))"
_BRIEF = """
    wanted_requirement as wanted,
    concat_ws(' ', wanted_administration, wanted_broadcaster) as "from",
    wanted_frequency_khz as "kHz",
    wanted_slot_utc as "UTC",
    interfering_requirement as interferer,
    concat_ws(' ', interfering_administration, interfering_broadcaster) as "from ",
    interfering_frequency_khz as "kHz ",
    interfering_slot_utc as "UTC ",
    printf('%d-%02d', year, month) as "in",
    overlap_minutes as "minutes a day",
    overlap_days as days,
    harmed_points || '/' || served_points as "points harmed",
    round(worst_margin_db::double, 1) as "worst margin, dB",
    round(reliability_lost_pct::double, 1) as "reliability lost, %"
"""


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


def collision_list(
    connection: duckdb.DuckDBPyConnection,
    study: str,
    month: str | None,
    parties: Mapping[str, object],
    by: str | None = None,
    brief: bool = False,
) -> duckdb.DuckDBPyRelation:
    """Worst first. `parties` has values of columns of `requirements`, which either side may have.

    `by` names such a column, to total the collisions for each of its values.
    """
    values: dict[str, object] = {"study": study}
    conditions = ["study = $study"]
    if month is not None:
        values |= {"year": _month(month).year, "month": _month(month).number}
        conditions.append("year = $year and month = $month")
    for name, value in parties.items():
        values[name] = _known(connection, study, name, str(value).upper())
        conditions.append(f"${name} in (wanted_{name}::varchar, interfering_{name}::varchar)")
    chosen = f"from collisions where {' and '.join(conditions)}"
    if by is None:
        query = f"select {_BRIEF if brief else _EVERY_COLUMN} {chosen} order by {WORST_FIRST}"
    else:
        query = f"""
            with chosen as ({chosen}), sides as (
                select wanted_{by} as {by}, true as suffers, lost_point_minutes from chosen
                union all
                select interfering_{by}, false, lost_point_minutes from chosen
            )
            select
                {by},
                count_if(suffers)::bigint as collisions_suffered,
                count_if(not suffers)::bigint as collisions_caused,
                round(sum(lost_point_minutes * suffers::integer))::bigint as point_minutes_lost,
                round(sum(lost_point_minutes * (not suffers)::integer))::bigint
                    as point_minutes_taken
            from sides
            group by {by}
            order by point_minutes_lost desc, {by}
        """
    return connection.sql(query, params=values)


def _known(connection: duckdb.DuckDBPyConnection, study: str, name: str, value: str) -> str:
    """A code that is mistyped must not pass for one without collisions."""
    query = f"""
        select distinct {name}::varchar from requirements join meta.runs using (run_id)
        where study = ? and {name} is not null order by 1
    """
    known = [code for (code,) in connection.execute(query, [study]).fetchall()]
    if value not in known:
        kind = name.replace("_", " ")
        raise InputError(f"The schedule has no {kind} '{value}'. {suggest(value, known)}")
    return value
