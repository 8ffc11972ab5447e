"""Keeps everyone but the marker away from a server that holds keys and grades."""

import secrets

from flask import Flask, Response, request

_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
# A plot is styled by attributes, and is only ever shown as an image.
_IMAGE_POLICY = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'; sandbox"
_HEADERS = {
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}
_LOOPBACK = ("127.0.0.1", "localhost")


def guard(app: Flask, token: str) -> None:
    """Serve only requests that name this machine, and whose path opens with the token.

    The token is in the path since a cookie would be sent to every other server on this machine too.
    """

    @app.before_request
    def admit() -> Response | None:
        host, origin = request.headers.get("Host", ""), request.headers.get("Origin")
        # The port is not compared, so that the page can be reached through an SSH tunnel.
        name, _, port = host.lower().partition(":")
        if name not in _LOOPBACK or not (port or "80").isdecimal() or origin not in (None, f"http://{host}"):
            return _refusal("This page is served to its own address on this computer only.")
        if not secrets.compare_digest(request.path.lstrip("/").partition("/")[0].encode(), token.encode()):
            return _refusal("Open the whole address that stepmark mark printed. It changes with every run.")
        return None

    @app.after_request
    def seal(response: Response) -> Response:
        image = response.mimetype == "image/svg+xml"
        response.headers.update({**_HEADERS, "Content-Security-Policy": _IMAGE_POLICY if image else _POLICY})
        return response


def _refusal(message: str) -> Response:
    return Response(f"{message}\n", 403, mimetype="text/plain")
