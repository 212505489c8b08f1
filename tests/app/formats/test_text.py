import gzip
import hashlib
import random
from pathlib import Path

import pytest

from skywave.formats import text
from skywave.formats.text import read_bytes, read_text, recording_inputs
from skywave.schemas.errors import InputError, InputWarning

pytestmark = pytest.mark.filterwarnings("error")

SAMPLE = "name,lat\nTromsø,69.6\nМосква,55.8\n"


@pytest.fixture
def save(tmp_path):
    def save(content, name="sites.csv"):
        (tmp_path / name).write_bytes(content)
        return tmp_path / name

    return save


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_every_unicode_form_reads_the_same(save, encoding, mark, line_end):
    assert read_text(save((mark + SAMPLE.replace("\n", line_end)).encode(encoding))) == SAMPLE


def test_an_empty_file_and_a_dos_end_mark(save):
    assert read_text(save(b"")) == ""
    assert read_text(save(b"a\r\n\x1a")) == "a\n"
    assert read_text(save(b"a\r\n\x1a \r\n\r\n")) == "a\n"
    with pytest.raises(InputError, match="line 2 has the control character 0x1A"):
        read_text(save(b"a\r\n\x1ab"))


def test_windows_1252_is_read_with_a_warning_that_shows_the_word(save):
    with pytest.warns(InputWarning, match=r"sites.csv, line 2: .*'Tromsø'.*UTF-8"):
        assert read_text(save(b"name\r\n1,Troms\xf8,\x80\r\n")) == "name\n1,Tromsø,€\n"


def test_one_legacy_byte_leaves_the_rest_alone(save):
    with pytest.warns(InputWarning, match="line 4"):
        assert read_text(save(SAMPLE.encode() + b"\xc3\xa9,Z\xfc")) == SAMPLE + "é,Zü"


def test_a_formats_own_encoding_needs_no_warning(save):
    assert read_text(save(b"S\xe3o Tom\xe9"), legacy_encoding="latin-1") == "São Tomé"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"a\n\x81\x8d", "line 2: the encoding is neither"),
        (SAMPLE.encode("utf-16")[:-1], "cut short"),
        (gzip.compress(b"a,b"), "gzip"),
        (b"PK\x03\x04rest", "zip archive"),
        (bytes(100), "binary"),
        (random.Random(1).randbytes(5000), "binary"),
    ],
    ids=["code page", "cut", "gzip", "zip", "zeros", "noise"],
)
def test_what_is_not_text_is_refused(save, content, message):
    with pytest.raises(InputError, match=message):
        read_text(save(content))


def test_a_missing_file_names_its_nearest_neighbour(save, tmp_path):
    save(b"")
    with pytest.raises(InputError, match=r"no such file. Did you mean 'sites.csv'"):
        read_bytes(tmp_path / "site.csv")
    with pytest.raises(InputError, match="Check the folder"):
        read_bytes(tmp_path / "nowhere" / "site.csv")


def test_a_folder_and_an_impossible_name_are_refused(tmp_path):
    with pytest.raises(InputError, match="is a folder"):
        read_bytes(tmp_path)
    with pytest.raises(InputError, match="cannot be read"):
        read_bytes(tmp_path / "a\0b")


def test_a_locked_file_is_refused(save, monkeypatch):
    def refuse(*_):
        raise PermissionError

    path = save(b"")
    monkeypatch.setattr(Path, "open", refuse)
    with pytest.raises(InputError, match="no permission"):
        read_bytes(path)


def test_the_size_limit(save, monkeypatch):
    monkeypatch.setattr(text, "MAX_FILE_BYTES", 4)
    assert read_bytes(save(b"1234")) == b"1234"
    with pytest.raises(InputError, match="over the limit"):
        read_bytes(save(b"12345"))


def test_inputs_are_recorded_inside_the_block_only(save):
    first, second = save(b"1", "a"), save(b"2", "b")
    with recording_inputs() as outer:
        read_text(first)
        with recording_inputs() as inner:
            read_bytes(second)
    read_bytes(save(b"3", "c"))
    assert inner == {str(second.resolve()): hashlib.sha256(b"2").hexdigest()}
    assert outer == {str(first.resolve()): hashlib.sha256(b"1").hexdigest(), **inner}
