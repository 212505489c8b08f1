from helpers import small_study

import skywave


def test_one_prediction_is_counted_in_the_singular(tmp_path):
    circuits = [{"name": "rome", "from": [51.5, -0.1], "to": [41.9, 12.5]}]
    study = small_study(circuits=circuits, hours_utc=[12], frequencies_mhz=[9.6], planning=False)
    assert ": 1 prediction by" in skywave.run(study, warehouse=tmp_path, direct=True)._repr_html_()
