"""A study's months side by side, from all its runs, and two runs on one chart."""

from dataclasses import replace

import pandas as pd

from skywave.catalog.coverage.quantities import HF, LFMF
from skywave.catalog.views import view_tables
from skywave.catalog.views.choosing import runs_by_month
from skywave.report.packing import columns
from skywave.report.source import Allowance, Section, Source
from skywave.schemas.errors import InputError, SkywaveError
from skywave.schemas.tables import VIEWS
from skywave.transforms.engine.sql import tables_named
from skywave.warehouse.archive import require_intact
from skywave.warehouse.manifest import Manifest

MOST_SUBJECTS = 100
MOST_VALUES = 150_000
MOST_RUNS = 60

_MUF = """
select circuit_id, epoch_id, hour_utc, 0 as frequency, '' as grade, basic_muf_mhz as value
from circuits join path_hours using (path_id) join path_mufs using (path_hour_id)
"""
# These do not depend on the frequency, so any two months of a circuit can be set side by side.
_OF_HOURS = {
    "best_bcr_pct": HF.quantities["best_bcr_pct"].query,
    "best_frequency_mhz": HF.quantities["best_frequency_mhz"].query,
    "basic_muf_mhz": _MUF,
}
_OF_FREQUENCIES = {name: HF.quantities[name].query for name in ("bcr_pct", "snr_db")}
_OF_NIGHTS = {"field_strength_dbuv_m": LFMF.quantities["field_strength_dbuv_m"].query}

_SHOWN = (
    "year, month, r12, hour_utc, frequency::double as frequency, round(value::double, 4) as value"
)
_CIRCUITS = """
select circuit as subject, '{quantity}' as quantity, {shown}
from ({query}) as every
join chosen using (circuit_id)
join epochs using (epoch_id)
where every.grade in ('', chosen.grade)
"""
_AREAS = f"""
select area as subject, 'area_reliability_pct' as quantity, {_SHOWN}
from (select *, 0 as frequency, area_reliability_pct as value from service_reliability)
semi join (
    select area, grade from circuits join grades using (circuit_id) where main_grade
) using (area, grade)
join epochs using (epoch_id)
"""
_HF_CIRCUITS = """
select circuit_id, circuit, grade from circuits join grades using (circuit_id)
where role = 'wanted' and area is null and main_grade order by circuit
"""
_LFMF_CIRCUITS = """
select lfmf_circuit_id as circuit_id, circuit, '' as grade from lfmf_circuits
where role = 'wanted' and area is null order by circuit
"""
_ORDER = ["subject", "year", "month", "r12", "frequency", "hour_utc"]


def trend(source: Source, allowance: Allowance) -> Section | None:
    """The reported run stands for its own months, and the study's newest runs for the others."""
    runs = [(source.run, source.months or source.run.months)]
    if source.months is None:
        runs = list(runs_by_month(source.warehouse, source.run))
    if sum(len(months) for _, months in runs) < 2:
        return None
    if len(runs) > MOST_RUNS:
        allowance.left_out.append(f"The trend shows the last {MOST_RUNS} of {len(runs)} runs.")
    pieces = []
    for run, months in runs[-MOST_RUNS:]:
        try:
            own = _series(replace(source, run=run, months=months), allowance, _OF_HOURS)
        except SkywaveError:
            if run.run_id == source.run.run_id:
                raise
            allowance.left_out.append(
                f"The trend lacks {', '.join(months)}, since run {run.run_id} cannot be read. "
                "`skywave verify` tells why."
            )
        else:
            pieces.append(own.assign(run_id=run.run_id))
    values = _fitting(pd.concat(pieces), allowance, "The trend")
    return None if values.empty else {"values": columns(values)}


def comparison(source: Source, allowance: Allowance, other: Manifest) -> Section:
    runs = (source, replace(source, run=other, months=None))
    own, others = (_series(run, allowance, _OF_HOURS | _OF_FREQUENCIES) for run in runs)
    both = pd.concat([own.assign(side=0), others.assign(side=1)])
    both = both[both.groupby(["subject", "quantity", "frequency"])["side"].transform("nunique") > 1]
    if both.empty:
        raise InputError(
            f"--against: runs {source.run.run_id} and {other.run_id} have no circuit or area of "
            "the same name. Choose another run."
        )
    return {
        "runs": [
            {"run_id": one.run.run_id, "study": one.run.study_name, "method": one.run.method}
            for one in runs
        ],
        "values": columns(_fitting(both, allowance, "The comparison")),
    }


def _series(source: Source, allowance: Allowance, of_hf: dict[str, str]) -> pd.DataFrame:
    """Each circuit's and area's values, for its main grade."""
    pieces = [_intact_rows(source, _AREAS)]
    for listing, queries in ((_HF_CIRCUITS, of_hf), (_LFMF_CIRCUITS, _OF_NIGHTS)):
        # One more than can be shown, so that the reader is told that some are missing.
        if len(chosen := _intact_rows(source, listing).head(allowance.of(MOST_SUBJECTS) + 1)):
            query = " union all ".join(
                _CIRCUITS.format(quantity=name, shown=_SHOWN, query=query)
                for name, query in queries.items()
            )
            pieces.append(_intact_rows(source.around(chosen["circuit_id"]), query, chosen=chosen))
    return pd.concat(pieces).astype({"year": "Int16"})


def _intact_rows(source: Source, query: str, **frames: pd.DataFrame) -> pd.DataFrame:
    """Of the other runs, which may be many and large, only the parts that are read are checked."""
    named = tables_named(query)
    read = {*named, *(table for name in named if name in VIEWS for table in view_tables(name))}
    require_intact(source.warehouse, [part for part in source.run.parts if part.table in read])
    return source.rows(query, **frames)


def _fitting(values: pd.DataFrame, allowance: Allowance, what: str) -> pd.DataFrame:
    sizes = values.groupby("subject").size().cumsum()
    fit = max(1, min(allowance.of(MOST_SUBJECTS), (sizes <= allowance.of(MOST_VALUES)).sum()))
    if fit < len(sizes):
        allowance.left_out.append(f"{what} shows the first {fit:,} circuits and areas by name.")
    kept = values[values["subject"].isin(sizes.index[:fit])]
    return kept.sort_values([*_ORDER, "quantity"], na_position="first")
