"""Fetching a small file over HTTP, with the last good copy to fall back on."""

import hashlib
import logging
import re
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import TypeVar

import httpx

from skywave.formats.text import record_input
from skywave.schemas.errors import InputError, InputWarning, PassingError, SkywaveError
from skywave.warehouse.files import write_whole

TIMEOUT_S = 20.0
RETRY_PAUSES_S = (1.0, 4.0)
MAX_DOWNLOAD_BYTES = 32 * 2**20

_PASSING_STATUSES = {408, 425, 429}

Parsed = TypeVar("Parsed")


def is_url(source: str) -> bool:
    """Whether a source starts with a scheme. A Windows drive letter is none."""
    return bool(re.match(r"\s*[A-Za-z][A-Za-z0-9+.-]+://", source))


def public_url(url: str) -> str:
    """A URL fit to store and print: no user name or password, and no query, which may hold keys."""
    return str(_checked(url).copy_with(userinfo=b"", query=None, fragment=None))


def download(url: str, cache: Path, parse: Callable[[bytes], Parsed]) -> Parsed:
    """What `parse` makes of a URL's content. It raises InputError for content that is no good.

    Good content is kept in the folder `cache`, and used with a warning when a later try fails.
    """
    address, shown = _checked(url), public_url(url)
    name = str(address.copy_with(userinfo=b"", fragment=None))
    copy = cache / hashlib.sha256(name.encode()).hexdigest()
    try:
        content = _fetch_with_retries(address, shown)
        parsed = _parsed(content, parse, shown)
    except SkywaveError as failure:
        try:
            content = copy.read_bytes()
            saved = datetime.fromtimestamp(copy.stat().st_mtime, UTC)
            parsed = _parsed(content, parse, shown)
        except (OSError, InputError):
            message = f"{failure} There is no earlier good copy to use instead."
            raise type(failure)(message) from None
        warnings.warn(
            f"{failure} Using the last good copy, which is {_age(datetime.now(UTC) - saved)} old "
            f"(from {saved:%Y-%m-%d %H:%M} UTC).",
            InputWarning,
            stacklevel=2,
        )
    else:
        _keep(content, copy, shown)
    record_input(shown, content)
    return parsed


def _parsed(content: bytes, parse: Callable[[bytes], Parsed], shown: str) -> Parsed:
    """A server can send anything, and no fault in reading it may keep the last good copy unused."""
    try:
        return parse(content)
    except SkywaveError:
        raise
    except Exception as error:
        raise InputError(
            f"{shown} sent something that cannot be read ({type(error).__name__}). Check the URL."
        ) from error


def _checked(url: str) -> httpx.URL:
    with suppress(httpx.InvalidURL, ValueError):
        address = httpx.URL(url.strip())
        # A password with a bare / ? or # ends the host early, and would pass for the path.
        misplaced_password = re.search(r"://[^/?#@]*:.*[/?#].*@", url)
        if address.scheme in ("http", "https") and address.host and not misplaced_password:
            address.host.encode("idna")
            return address
    raise InputError(
        "A URL is not valid (it is not shown, in case it holds a password). Write it as "
        "https://host/path or http://host/path, and percent-encode any of / ? # @ in a password "
        "and any @ in the path."
    )


def _fetch_with_retries(address: httpx.URL, shown: str) -> bytes:
    for pause in RETRY_PAUSES_S:
        with suppress(PassingError):
            return _fetch(address, shown)
        time.sleep(pause)
    return _fetch(address, shown)


def _fetch(address: httpx.URL, shown: str) -> bytes:
    deadline = time.monotonic() + 3 * TIMEOUT_S
    content = bytearray()
    try:
        with _unlogged(), _client(shown) as client, client.stream("GET", address) as response:
            _check_status(response.status_code, shown)
            for chunk in response.iter_bytes():
                content += chunk
                if len(content) > MAX_DOWNLOAD_BYTES:
                    raise InputError(
                        f"{shown} is over the limit of {MAX_DOWNLOAD_BYTES // 2**20} MB for a "
                        "download. Check the URL."
                    )
                if time.monotonic() > deadline:
                    raise httpx.ReadTimeout("the answer only trickles in")
    except SkywaveError:
        raise
    except Exception as error:  # httpx lets through the faults of proxies, codecs and addresses.
        # Only a failure to connect is quoted, since the others' messages may repeat the request.
        detail = f": {error}" if isinstance(error, httpx.ConnectError) else ""
        raise PassingError(
            f"{shown} could not be downloaded ({type(error).__name__}{detail}). "
            "Check the URL and the network."
        ) from None
    return bytes(content)


def _client(shown: str) -> httpx.Client:
    try:
        return httpx.Client(timeout=TIMEOUT_S, follow_redirects=True)
    except Exception as error:  # Its message may quote a proxy's password.
        raise SkywaveError(
            f"{shown} could not be downloaded, since the settings for proxies or certificates "
            f"cannot be used ({type(error).__name__}). Check ALL_PROXY, HTTP_PROXY, HTTPS_PROXY, "
            "NO_PROXY and SSL_CERT_FILE."
        ) from None


@contextmanager
def _unlogged() -> Iterator[None]:
    """httpx logs each request's whole URL, credentials and all."""
    logger, silence = logging.getLogger("httpx"), logging.Filter("no logger has this name")
    logger.addFilter(silence)
    try:
        yield
    finally:
        logger.removeFilter(silence)


def _check_status(status: int, shown: str) -> None:
    answer = f"{shown} answered {status} {httpx.codes.get_reason_phrase(status)}".rstrip()
    if httpx.codes.is_server_error(status) or status in _PASSING_STATUSES:
        raise PassingError(f"{answer}. Try again later.")
    if status != httpx.codes.OK:
        raise InputError(f"{answer}. Check the URL.")


def _keep(content: bytes, copy: Path, shown: str) -> None:
    try:
        write_whole(copy, content)
    except SkywaveError as error:
        warnings.warn(
            f"No copy of {shown} could be kept in {copy.parent} ({error.__cause__}). "
            "Make that folder writable, or a later run cannot fall back on this download.",
            InputWarning,
            stacklevel=2,
        )


def _age(age: timedelta) -> str:
    count, unit = (age.days, "day") if age.days > 0 else (max(age // timedelta(hours=1), 0), "hour")
    return f"{count} {unit}{'s' * (count > 1)}" if count else "less than an hour"
