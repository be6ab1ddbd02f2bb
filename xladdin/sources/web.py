"""One careful request: through the system's proxy, bounded in time and size, and retried."""

import http.client
import ssl
import time
import urllib.error
import urllib.request
from urllib.parse import urlsplit

from xladdin import limits
from xladdin.errors import InputError
from xladdin.version import __version__

_ATTEMPTS = 3
_LONGEST_PAUSE = 60.0
_TIMEOUTS_IN_ALL = 10
_PASSING = {408, 429, 500, 502, 503, 504}
_CAUSES = {
    400: "it did not accept the request. Check the series, the start date and any API key",
    401: "it wants a login. Check any API key",
    403: "access is forbidden, perhaps by your proxy. Download the file in a browser",
    404: "it has no such data. Check the series and the start date",
    407: "your proxy wants a login. Put it in HTTPS_PROXY, or download the file in a browser",
    413: "the answer would be too large. Choose a later start date",
    429: "it has had too many requests. Try again in a minute",
}


def fetch(url: str, timeout: float, pause: float = 1.0) -> bytes:
    """The whole answer. Messages name the host only, as the address may hold a key."""
    if (parts := urlsplit(url)).scheme not in ("http", "https"):
        raise InputError("the address must start with https://. Correct it.")
    problem = ""
    for attempt in range(_ATTEMPTS):
        delay = pause * 2**attempt
        try:
            return _once(url, timeout)
        except urllib.error.HTTPError as error:
            cause = _CAUSES.get(error.code, "the service has a fault. Try again later")
            problem = f"answered {error.code}: {cause}"
            asked = error.headers.get("Retry-After", "")
            delay = min(float(asked), _LONGEST_PAUSE) if asked.isdecimal() else delay
            error.close()
            if error.code not in _PASSING:
                break
        except (OSError, http.client.HTTPException) as error:
            reason = error.reason if isinstance(error, urllib.error.URLError) else error
            problem = _problem(reason, timeout)
        if attempt + 1 < _ATTEMPTS:
            time.sleep(delay)
    raise InputError(f"{parts.hostname} {problem}.")


def _once(url: str, timeout: float) -> bytes:
    request = urllib.request.Request(url, headers={"User-Agent": f"xladdin/{__version__}"})
    deadline = time.monotonic() + _TIMEOUTS_IN_ALL * timeout
    received = bytearray()
    # A new opener reads the proxy settings as they are now.
    with urllib.request.build_opener().open(request, timeout=timeout) as answer:
        limits.FILE_BYTES.check(answer.length or 0)
        while piece := answer.read1(1 << 16):
            received += piece
            limits.FILE_BYTES.check(len(received))
            if time.monotonic() > deadline:
                raise TimeoutError
        if answer.length:
            raise http.client.IncompleteRead(b"", answer.length)
    return bytes(received)


def _problem(reason: object, timeout: float) -> str:
    if isinstance(reason, TimeoutError):
        return f"did not answer in time ({timeout:g} s). Try again, with a longer timeout"
    if isinstance(reason, ssl.SSLCertVerificationError):
        return "has a certificate that this machine does not trust. Ask IT about the proxy's"
    if isinstance(reason, http.client.HTTPException | ConnectionResetError):
        return "broke off its answer. Try again later"
    return f"cannot be reached ({reason}). Check the network, and the proxy in HTTPS_PROXY"
