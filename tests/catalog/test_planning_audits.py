"""The audits of planning and digital systems pass true tables, and catch a changed column."""

import pytest
from helpers import small_study, tables_of

from skywave.catalog.audits import audits
from skywave.transforms.engine.sql import scratch_connection

DIGITAL = {
    "amplitude_ratio_db": 15,
    "time_window_ms": 1,
    "frequency_window_hz": 4,
    "max_time_spread_ms": 2,
    "max_frequency_spread_hz": 1,
}


@pytest.fixture(scope="module")
def tables():
    return tables_of(small_study(planning=True, digital=DIGITAL))


@pytest.mark.parametrize(
    ("name", "table", "column"),
    [
        ("luf_is_the_lowest_that_passes", "lufs", "luf_mhz"),
        ("scans_agree_with_predictions", "snr_scans", "snr_db"),
    ],
)
def test_an_audit_can_pass_and_fail(tables, name, table, column):
    audit = audits()[name]

    def offenders(rows):
        with scratch_connection({own: rows[own] for own in audit.tables}) as connection:
            return connection.sql(audit.query).fetchall()

    assert not offenders(tables)
    halved = tables[table].assign(**{column: tables[table][column] / 2})
    assert offenders({**tables, table: halved})
