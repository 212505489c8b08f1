import hashlib
import json
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest
from helpers import small_study, tables_of

from skywave.formats.studies import load_study
from skywave.schemas.errors import InputError
from skywave.schemas.study import Study

NUMBERS = "2027 01 2027.042  100.0  9.0  900\n2027 02 2027.123 :  90.0\n"


@pytest.fixture
def source(tmp_path):
    (file := tmp_path / "numbers.txt").write_bytes(NUMBERS.encode())
    return file


def study_with(sunspots, **changes):
    study = small_study(sunspots=sunspots, **changes)
    del study["r12"]
    return study


def test_the_evidence_is_a_table(source):
    study = study_with({"sources": str(source), "factor": 0.7})
    study["circuits"][0]["months"] = "2027-02"
    study["circuits"][1] |= {"months": "2030-01", "r12": 5}
    tables = tables_of(study, "epochs", "sunspots")
    assert list(tables["epochs"]["r12"]) == [70, 63, 5]
    rows = tables["sunspots"]
    columns = ["epoch_id", "month", "r12", "raw_sunspot_number", "sunspot_factor", "is_forecast"]
    assert rows[columns].to_numpy().tolist() == [
        [0, 1, 70, 100, 0.7, False],
        [1, 2, 63, 90, 0.7, True],
    ]
    assert set(rows["source_sha256"]) == {hashlib.sha256(NUMBERS.encode()).hexdigest()}


def test_the_stored_study_needs_no_source_and_has_no_credentials(source, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(source.parent / "cache"))
    handler = partial(SimpleHTTPRequestHandler, directory=source.parent)
    with HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        address = f"127.0.0.1:{server.server_port}/numbers.txt"
        try:
            loaded = load_study(study_with(f"http://me:secret@{address}?key=secret"))
        finally:
            server.shutdown()
    stored = json.dumps(loaded.study.as_json())
    assert "secret" not in stored + str(loaded.inputs)
    for again in (Study.model_validate_json(stored), load_study(json.loads(stored)).study):
        assert again.demands == loaded.study.demands
        [number] = again.sunspots.numbers
        assert (number.r12, number.source) == (60, f"http://{address}")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"months": "2027-03"}, "sunspots: There is no sunspot number for 2027-03"),
        ({"months": "January"}, "January has no year"),
        ({"months": "Janvier"}, "months: 'Janvier' is not a month"),
        ({"r12": 70}, "r12: sunspots is given too"),
        ({"sunspots": {"sources": "a", "factr": 1}}, "Did you mean 'factor'"),
        ({"sunspots": "gone.txt"}, "gone.txt: there is no such file"),
    ],
)
def test_faults(source, changes, message):
    with pytest.raises(InputError, match=message):
        load_study(study_with(str(source)) | changes)
