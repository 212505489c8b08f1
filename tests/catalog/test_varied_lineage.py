"""A method's variants read other tables than the ordinary steps do."""

from helpers import small_study

import skywave


def test_the_lineage_has_the_edges_of_a_stored_runs_variants_once(tmp_path, monkeypatch):
    monkeypatch.setenv("SKYWAVE_WORKERS", "1")
    study = small_study(method="sg3-plus", circuits=small_study()["circuits"][:1], planning=False)
    skywave.run(study, warehouse=tmp_path, direct=True)
    with skywave.open(tmp_path) as catalog:
        found = catalog.sql("select made_from from meta.lineage where table_name = 'signals'")
    assert {"averaged_hours", "mode_signals"} <= set(found.made_from)
    assert found.made_from.is_unique
