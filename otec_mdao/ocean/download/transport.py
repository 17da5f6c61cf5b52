"""One whole reply over HTTP, with retries and progress."""

import contextlib
import re
import time
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import requests
from requests.adapters import HTTPAdapter
from urllib3 import Retry
from urllib3.exceptions import InvalidHeader, MaxRetryError, ProtocolError

from otec_mdao import __version__
from otec_mdao.core.caller import caller
from otec_mdao.core.errors import InputError, shorten

MAX_BYTES = 2_000_000_000
BACKOFF = 2.5
"""Further tries come after 0, 2 and 4 times this many seconds."""
_LONGEST_PAUSE = 120.0
_PATIENCE = 300.0
"""In seconds of silence. A server may think for minutes before it answers."""
_TRANSIENT = (408, 429, 500, 502, 503, 504)
_HEADERS = {"User-Agent": f"otec_mdao/{__version__}", "Accept-Encoding": "identity"}
_LATER = "Try again later, or give another --server."


class RefusedError(InputError):
    """The server answered with an error."""

    def __init__(self, url: str, status: int, reason: str) -> None:
        advice = " Ask for less: a smaller --radius, or fewer dates." if status == 413 else ""
        super().__init__(f"{host_of(url)} answered {status}: {reason.rstrip('.')}.{advice}")
        self.status, self.reason = status, reason


class _Retry(Retry):
    """It says that it waits, and does not wait for long."""

    def parse_retry_after(self, retry_after: str) -> float:
        try:
            return super().parse_retry_after(retry_after)
        except InvalidHeader:
            return 0.0

    def sleep(self, response: Any = None) -> None:
        pause = (response and self.get_retry_after(response)) or self.get_backoff_time()
        fault = f"answered {response.status}" if response else "gave no whole reply"
        if pause > _LONGEST_PAUSE:
            raise InputError(f"The server {fault}, and asks for a long wait. {_LATER}")
        caller.get().say(f"The server {fault}. Trying again in {pause:.0f} s.")
        super().sleep(response)


def host_of(url: str) -> str:
    """The server's name, for messages."""
    return shorten(urlsplit(url).netloc)


def check_server(url: str) -> str:
    """A server's address with no slash at its end, if it is one."""
    try:
        parts = urlsplit(url.strip())
        fits = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        fits = False
    if not fits or not re.fullmatch(r"[!-~]+", url.strip()) or re.search("[?#@]", url):
        raise InputError("--server takes an ERDDAP's address, as in https://example.org/erddap.")
    return re.sub(r"(/(griddap|tabledap|index\.html))?/*$", "", url.strip())


def download(url: str, target: Path, limit: int = MAX_BYTES) -> None:
    """Write the whole reply to `target`. An empty or cut-off one, or a web page, is an error."""
    retry: Retry = _Retry(
        3, other=0, status_forcelist=_TRANSIENT, backoff_factor=BACKOFF, raise_on_status=False
    )
    while True:
        with requests.Session() as session, _get(session, url, retry) as reply:
            if (fault := _receive(reply, url, target, limit)) is None:
                break
        # The library tries again only until the headers have come.
        try:
            retry = (reply.raw.retries or retry).increment("GET", url, error=ProtocolError(fault))
        except MaxRetryError:
            raise InputError(f"{host_of(url)} {fault}. {_LATER}") from None
        retry.sleep()
    with target.open("rb") as file:
        start = file.read(500).lstrip(b"\xef\xbb\xbf \t\r\n")
    if start.startswith(b"<"):
        raise InputError(
            f"{host_of(url)} sent a web page in place of data. Check that --server is an ERDDAP's "
            "address, which ends in /erddap, and that your network needs no sign-in."
        )
    if start.startswith(b"Error {"):
        raise RefusedError(url, 200, _message(start))


def _get(session: requests.Session, url: str, retry: Retry) -> requests.Response:
    for scheme in ("http://", "https://"):
        session.mount(scheme, HTTPAdapter(max_retries=retry))
    try:
        return session.get(url, headers=_HEADERS, timeout=_PATIENCE, stream=True)
    except InputError:
        raise
    except requests.exceptions.SSLError:
        raise InputError(
            f"{host_of(url)} gave no secure connection, or its certificate is not trusted. If your "
            "network has certificates of its own, name their file in REQUESTS_CA_BUNDLE."
        ) from None
    except (OSError, ValueError) as error:
        cause: BaseException = error
        while cause.__context__:
            cause = cause.__context__
        raise InputError(
            f"{host_of(url)} could not be reached ({shorten(cause, 100)}). {_LATER}"
        ) from None


def _receive(reply: requests.Response, url: str, target: Path, limit: int) -> str | None:
    """Save the reply's body. Gives a fault that another try may not meet, if there was one."""
    if not reply.ok:
        reason = ""
        with contextlib.suppress(requests.RequestException):
            reason = _message(next(reply.iter_content(4000), b""))
        reason = reason or shorten(reply.reason)
        if reply.status_code in _TRANSIENT:
            raise InputError(f"{RefusedError(url, reply.status_code, reason)} {_LATER}")
        raise RefusedError(url, reply.status_code, reason)
    promised, size, due = reply.raw.length_remaining or 0, 0, time.monotonic() + 2
    _check_size(url, promised, limit)
    with target.open("wb") as file:
        try:
            for block in reply.iter_content(1 << 16):
                size += file.write(block)
                _check_size(url, size, limit)
                if time.monotonic() > due:
                    due = time.monotonic() + 2
                    whole = f" of {promised / 1e6:.1f}" if promised else ""
                    caller.get().say(f"Received {size / 1e6:.1f}{whole} MB")
        except requests.RequestException:
            return f"cut its reply off after {size:,} bytes"
    return None if size else "sent an empty reply"


def _check_size(url: str, size: int, limit: int) -> None:
    if size > limit:
        raise InputError(
            f"The reply of {host_of(url)} is over the limit of {limit / 1e6:,.0f} MB. "
            "Ask for less: a smaller --radius, or fewer dates."
        )


def _message(body: bytes) -> str:
    """ERDDAP's own words for an error; none of a web page."""
    text = body.decode("utf-8", "replace").strip()
    if found := re.search(r'message="(.*)"', text, re.S):
        text = found[1].replace('\\"', '"')
    return "" if text.startswith("<") else shorten(" ".join(text.split()), 300)
