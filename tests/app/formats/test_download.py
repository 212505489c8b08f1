import base64
import hashlib
import logging
import os
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from skywave.formats import download
from skywave.formats.sunspots import read_sunspots
from skywave.formats.text import recording_inputs
from skywave.schemas.errors import InputError, InputWarning, PassingError, SkywaveError
from skywave.schemas.values import Month

pytestmark = pytest.mark.filterwarnings("error")

MAY = Month(2030, 5)
OLD, NEW = b"2030 05  2030.371 :  50.0   4.0\n", b"2030 05  2030.371 :  60.0   4.0\n"


class Handler(BaseHTTPRequestHandler):
    """Gives the server's answers in turn, and repeats the last."""

    def do_GET(self):
        answers, requests = self.server.answers, self.server.requests
        requests.append((self.path, self.headers["Authorization"]))
        answer = answers.pop(0) if len(answers) > 1 else answers[0]
        if answer == "stall":
            self.server.finished.wait()
            return
        body = answer if isinstance(answer, bytes) else b""
        self.send_response(answer if isinstance(answer, int) else 200)
        self.send_header("Location", "/moved")
        self.send_header("Content-Length", "99" if answer == "cut" else str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setattr(download, "RETRY_PAUSES_S", (0, 0))
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.finished = [], threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}/ssn.txt"
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.finished.set()
        server.shutdown()


@pytest.fixture
def fetch(server, tmp_path):
    def fetch(*answers, url=server.url):
        server.answers = list(answers)
        return read_sunspots([url], [MAY], folder=tmp_path, cache=tmp_path / "cache")[MAY]

    return fetch


def test_a_download_is_recorded_as_an_input(fetch, server):
    with recording_inputs() as inputs:
        number = fetch(302, OLD)
    assert number.raw_value == 50
    assert inputs == {server.url: hashlib.sha256(OLD).hexdigest()} == {number.source: number.sha256}


def test_passing_failures_are_retried(fetch):
    assert fetch(503, "cut", OLD).raw_value == 50


@pytest.mark.parametrize(
    ("answer", "tries", "kind", "message"),
    [
        (500, 3, PassingError, "answered 500"),
        (404, 1, InputError, "answered 404 Not Found"),
        (b"<html>", 1, InputError, "line 1"),
    ],
)
def test_a_failure_with_no_copy_is_an_error(fetch, server, answer, tries, kind, message):
    with pytest.raises(SkywaveError, match=f"{message}.*no earlier good copy") as caught:
        fetch(answer)
    assert (caught.type, len(server.requests)) == (kind, tries)


def test_a_silent_server_times_out(fetch, monkeypatch):
    monkeypatch.setattr(download, "TIMEOUT_S", 0.05)
    with pytest.raises(SkywaveError, match="Timeout"):
        fetch("stall")


def test_the_size_limit(fetch, monkeypatch):
    monkeypatch.setattr(download, "MAX_DOWNLOAD_BYTES", 10)
    with pytest.raises(InputError, match="over the limit"):
        fetch(OLD)


@pytest.mark.parametrize("failure", [503, 404, "cut", b"<html>", b""])
def test_the_last_good_copy_stands_in_with_its_age(fetch, tmp_path, failure):
    fetch(OLD)
    good = fetch(NEW)
    [copy] = (tmp_path / "cache").iterdir()
    os.utime(copy, (time.time() - 40.5 * 86400,) * 2)
    with pytest.warns(InputWarning, match="last good copy, which is 40 days old"):
        assert fetch(failure) == good
    assert copy.read_bytes() == NEW


def test_another_urls_copy_or_a_damaged_one_is_not_used(fetch, server, tmp_path):
    fetch(OLD)
    with pytest.raises(InputError, match="no earlier good copy"):
        fetch(404, url=server.url + "?series=2")
    next((tmp_path / "cache").iterdir()).write_bytes(b"damaged")
    with pytest.raises(InputError, match="no earlier good copy"):
        fetch(404)


def test_a_cache_that_cannot_be_written_does_not_stop_the_run(fetch, tmp_path):
    (tmp_path / "cache").write_text("a file in the way")
    with pytest.warns(InputWarning, match="No copy of"):
        assert fetch(OLD).raw_value == 50


def test_credentials_are_sent_but_never_kept_or_shown(fetch, server, tmp_path, caplog):
    caplog.set_level(logging.INFO)
    url = server.url.replace("//", "//ann:secret%2F1@") + "?key=secret2"
    with recording_inputs() as inputs, pytest.warns(InputWarning) as warned:
        numbers = [fetch(OLD, url=url), fetch(401, url=url)]
    basic = "Basic " + base64.b64encode(b"ann:secret/1").decode()
    assert server.requests[0] == ("/ssn.txt?key=secret2", basic)
    kept = [numbers, inputs, warned[0].message, list(tmp_path.rglob("*/*")), caplog.text]
    assert "secret" not in repr(kept)


@pytest.mark.parametrize(
    "url", ["ftp://ann:secret@{}/a", "http://ann:12/secret@{}/a", "http://ann:secret@{}x/a"]
)
def test_a_bad_url_is_refused_unseen(server, url):
    with pytest.raises(InputError, match="URL is not valid") as caught:
        download.public_url(url.format(f"127.0.0.1:{server.server_port}"))
    assert "secret" not in str(caught.value)


@pytest.mark.parametrize(
    "setting",
    [{"ALL_PROXY": "socks4://user:secret@127.0.0.1:1"}, {"SSL_CERT_FILE": "no such file"}],
    ids=["proxy", "certificates"],
)
def test_settings_that_httpx_refuses_leave_the_last_good_copy(fetch, monkeypatch, setting):
    fetch(OLD)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    for name, value in setting.items():
        monkeypatch.setenv(name, value)
    with pytest.warns(InputWarning, match="proxies or certificates.*last good copy") as warned:
        assert fetch(NEW).raw_value == 50
    assert "secret" not in str(warned[0].message)


def test_content_that_breaks_its_reader_leaves_the_last_good_copy(server, tmp_path):
    server.answers = [b"1", b"0"]

    def inverse(content):
        return 1 / int(content)

    download.download(server.url, tmp_path, inverse)
    with pytest.warns(InputWarning, match="cannot be read"):
        assert download.download(server.url, tmp_path, inverse) == 1
