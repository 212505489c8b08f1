"""The best few frequencies for each group of circuits."""

from skywave.report.packing import columns
from skywave.report.source import Allowance, Section, Source

MOST_LINKS = 5_000

# Only groups with a circuit that the report shows.
_GROUPS = """
select distinct frequency_group_id from group_circuits semi join circuits using (circuit_id)
"""
_SETS = """
select * exclude (run_id, study, method)
from frequency_sets semi join chosen using (frequency_group_id)
order by frequency_group, set_size
"""
_LINKS = """
select frequency_group_id, set_size, circuit, grade, link_reliability_pct
from frequency_set_links semi join chosen using (frequency_group_id)
order by link_reliability_pct, circuit, frequency_group_id, set_size
"""


def frequency_sets(source: Source, allowance: Allowance) -> Section | None:
    if not source.has("frequency_sets"):
        return None
    chosen = source.rows(_GROUPS)
    if (sets := source.rows(_SETS, chosen=chosen)).empty:
        return None
    links = source.rows(_LINKS, chosen=chosen)
    things = "results of a circuit on a set of frequencies, worst first"
    return {
        "sets": columns(sets),
        "links": columns(allowance.first(links, MOST_LINKS, things, "frequency_set_links")),
    }
