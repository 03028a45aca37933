"""What keeps other web sites, and oversized uploads, away from an application that has no accounts."""

import re

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ..inputs.limits import MAX_FILE_BYTES

MAX_BODY_BYTES = MAX_FILE_BYTES + 1_000_000  # one file of the largest size, and the rest of its form

# Any port will do, because a tunnel may change it. It is the name that a rebinding attack cannot fake.
_OWN_HOST = re.compile(r"(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?", re.IGNORECASE)
_TOO_LARGE = f"This upload is too large: the limit is {MAX_FILE_BYTES // 10**6} MB. Go back and choose another file."
_HEADERS = {
    # Typeset equations place their parts with style attributes.
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "style-src-attr 'unsafe-inline'; img-src 'self'; connect-src 'self'; form-action 'self'; base-uri 'none'; "
    "frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    # Under no-referrer, a browser would send our own forms with "Origin: null".
    "Referrer-Policy": "same-origin",
    # So that Back shows a design as it now is.
    "Cache-Control": "no-store",
}


class Guard:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await self._app(scope, receive, send)
            return

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        headers = Headers(scope=scope)
        refusal = _refusal(scope.get("method", ""), headers)
        app = PlainTextResponse(refusal, 403) if refusal else self._app
        await app(scope, _limited(receive, headers), send_with_headers)


def _refusal(method: str, headers: Headers) -> str:
    host = headers.get("host", "")
    if not _OWN_HOST.fullmatch(host):
        return "Pitchline answers only at 127.0.0.1 or localhost."
    foreign_origin = headers.get("origin", f"http://{host}").lower() != f"http://{host}".lower()
    foreign_site = headers.get("sec-fetch-site", "none") not in ("same-origin", "none")
    follows_link = method == "GET" and headers.get("sec-fetch-dest") == "document"
    if foreign_origin or (foreign_site and not follows_link):
        return "Pitchline takes no requests from other web sites."
    return ""


def _limited(receive: Receive, headers: Headers) -> Receive:
    """Refuses a body that declares itself too large before any is read, and any other as soon as it proves to be."""
    declared, received = headers.get("content-length", ""), 0

    async def counted() -> Message:
        nonlocal received
        if declared.isdecimal() and float(declared) > MAX_BODY_BYTES:
            raise HTTPException(413, _TOO_LARGE)
        message = await receive()
        received += len(message.get("body", b""))
        if received > MAX_BODY_BYTES:
            raise HTTPException(413, _TOO_LARGE)
        return message

    return counted
