"""One whole reply over HTTP, with retries and progress."""

import http.client
import re
import ssl
import time
import urllib.error
import urllib.request
from pathlib import Path
from urllib.parse import urlsplit

from otec_mdao import __version__
from otec_mdao.core.caller import caller
from otec_mdao.core.errors import InputError, shorten

MAX_BYTES = 2_000_000_000
PAUSES = (2.0, 5.0, 15.0)
"""In seconds, before each further try."""
_LONGEST_PAUSE = 120.0
_PATIENCE = 300.0
"""In seconds of silence. A server may think for minutes before it answers."""
_PASSING = (408, 429, 500, 502, 503, 504)


class RefusedError(InputError):
    """The server answered with an error."""

    def __init__(self, url: str, status: int, said: str) -> None:
        advice = " Ask for less: a smaller --radius, or fewer dates." * (status == 413)
        super().__init__(f"{host_of(url)} answered {status}: {said.rstrip('.')}.{advice}")
        self.status, self.said = status, said


class _PassingError(Exception):
    """A fault that another try may not meet."""

    def __init__(self, message: str, pause: float = 0.0) -> None:
        super().__init__(message)
        self.pause = pause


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
    for pause in (*PAUSES, None):
        try:
            _receive(url, target, limit)
            break
        except _PassingError as fault:
            if pause is None or fault.pause > _LONGEST_PAUSE:
                raise InputError(
                    f"{host_of(url)} {fault}. Try again later, or give another --server."
                ) from None
            pause = max(pause, fault.pause)
            caller.get().say(f"{host_of(url)} {fault}. Trying again in {pause:g} s.")
            time.sleep(pause)
    with target.open("rb") as file:
        start = file.read(500).lstrip(b"\xef\xbb\xbf \t\r\n")
    if start.startswith(b"<"):
        raise InputError(
            f"{host_of(url)} sent a web page in place of data. Check that --server is an ERDDAP's "
            "address, which ends in /erddap, and that your network needs no sign-in."
        )
    if start.startswith(b"Error {"):
        raise RefusedError(url, 200, _message(start))


def _opener() -> urllib.request.OpenerDirector:
    """It speaks only HTTP, so no redirection can lead to another kind of address."""
    opener = urllib.request.OpenerDirector()
    for name in ("Proxy", "HTTP", "HTTPS", "HTTPRedirect", "HTTPDefaultError", "Unknown"):
        opener.add_handler(getattr(urllib.request, f"{name}Handler")())
    opener.add_handler(urllib.request.HTTPErrorProcessor())
    opener.addheaders = [("User-Agent", f"otec_mdao/{__version__}")]
    return opener


def _open(url: str) -> http.client.HTTPResponse:
    try:
        return _opener().open(url, timeout=_PATIENCE)
    except urllib.error.HTTPError as error:
        with error:
            try:
                said = _message(error.read(4000)) or shorten(error.reason)
            except (OSError, http.client.HTTPException):
                said = shorten(error.reason)
        if error.code not in _PASSING:
            raise RefusedError(url, error.code, said) from None
        wait = error.headers.get("Retry-After", "").strip()
        pause = float(wait) if wait.isdecimal() else 0.0
        raise _PassingError(f"answered {error.code}: {said.rstrip('.')}", pause) from None
    except (OSError, http.client.HTTPException, ValueError) as error:
        cause = getattr(error, "reason", error)
        if isinstance(cause, ssl.SSLCertVerificationError):
            raise InputError(f"{host_of(url)} has a certificate that is not trusted.") from None
        raise _PassingError(f"could not be reached ({shorten(cause, 100)})") from None


def _receive(url: str, target: Path, limit: int) -> None:
    with _open(url) as reply, target.open("wb") as file:
        promised, size, due = reply.length, 0, time.monotonic() + 2
        while max(size, promised or 0) <= limit:
            try:
                block = reply.read1(1 << 20)
            except (OSError, http.client.HTTPException):
                raise _PassingError(f"cut its reply off after {size:,} bytes") from None
            if not block:
                break
            size += file.write(block)
            if time.monotonic() > due:
                due = time.monotonic() + 2
                whole = f" of {promised / 1e6:.1f}" if promised else ""
                caller.get().say(f"Received {size / 1e6:.1f}{whole} MB")
        else:
            raise InputError(
                f"The reply of {host_of(url)} is over the limit of {limit / 1e6:,.0f} MB. "
                "Ask for less: a smaller --radius, or fewer dates."
            )
    if size < (promised or 0):
        raise _PassingError(f"cut its reply off after {size:,} of {promised:,} bytes")
    if not size:
        raise _PassingError("sent an empty reply")


def _message(body: bytes) -> str:
    """ERDDAP's own words for an error; none of a web page."""
    text = body.decode("utf-8", "replace").strip()
    if found := re.search(r'message="(.*)"', text, re.S):
        text = found[1].replace('\\"', '"')
    return "" if text.startswith("<") else shorten(" ".join(text.split()), 300)
