import hashlib
import json

import pytest

from skywave.catalog.database.meta import settings_of
from skywave.warehouse.manifest import Manifest

NUMBERS = [sign * 1.5 * 10.0**power for power in range(-12, 24) for sign in (1, -1)]
TEXTS = ["São Tomé", "\x7f", "\x1f\n\\", "📻", '"study":{}', "1e-7]", "0.00001"]


def manifest(study):
    return Manifest(
        run_id="20270101-000000-abcdef",
        study_name='"study":{}',
        months=[],
        started_at="2027-01-01T00:00:00Z",
        published_at="2027-01-01T00:00:01Z",
        choices={"method": {"name": "sg3", "study": {}}},
        versions={},
        inputs={},
        columns={},
        parts=[],
        study=study,
        origin='"study":{}',
    )


def test_the_shared_bytes_give_the_file_and_the_fingerprint_of_the_whole():
    for value in [*NUMBERS, *TEXTS, 1e-4, 1e-5, 1e16, -0.0, 10.00001, 10**20, None]:
        for study in ({}, {"é": value}, {"name": "a", "circuits": [{"a": value}, [value, 1]]}):
            run = manifest(study)
            assert run.content() == run.model_dump_json().encode()
            fields = {"format_version": 1} | run.model_dump(mode="json", exclude_defaults=True)
            text = json.dumps(fields, separators=(",", ":"))
            assert run.fingerprint == hashlib.sha256(text.encode()).hexdigest()[:32], study


def test_a_copy_with_another_study_shares_nothing():
    run = manifest({"name": "a"})
    fingerprint, copy = run.fingerprint, run.model_copy(update={"study": {"name": "b"}})
    assert copy.fingerprint == manifest({"name": "b"}).fingerprint != fingerprint
    assert json.loads(copy.content())["study"] == {"name": "b"}


@pytest.mark.parametrize("name", ["circuits", "lfmf.circuits"])
def test_a_long_list_is_a_setting_by_its_length_and_checksum(name):
    study = {"circuits": [{"name": "é"}] * 1001}
    text = json.dumps(study["circuits"], separators=(",", ":"), ensure_ascii=False)
    checksum = hashlib.sha256(text.encode()).hexdigest()
    settings = settings_of(manifest({"lfmf": study} if "." in name else study))
    assert settings[name] == f"1,001 entries, SHA-256 {checksum[:12]}"
