"""Serves the page on this machine's loopback address."""

import errno
import logging
import os
import secrets
import socket

from waitress.server import create_server

from stepmark.errors import InputError
from stepmark.markpage.app import MAX_REQUEST, make_app
from stepmark.markpage.open_folder import OpenFolder

# A browser keeps unsent entries by port, so every run tries the same one first.
USUAL_PORT = 8642
_HOST = "127.0.0.1"


def _bound(port: int) -> socket.socket:
    # Windows would let a second server share the port, where elsewhere this only allows a quick restart.
    listener = socket.socket()
    try:
        if os.name != "nt":
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind((_HOST, port))
        listener.listen()
    except OSError:
        listener.close()
        raise
    return listener


def _listen(port: int | None) -> socket.socket:
    try:
        return _bound(USUAL_PORT if port is None else port)
    except OSError as error:
        if port is None:
            return _bound(0)
        why = "is in use" if error.errno == errno.EADDRINUSE else f"cannot be used ({error.strerror})"
        raise InputError(f"port {port} {why}; choose another with --port, or leave that out") from None


class Server:
    """A server that is listening from the moment it is made. `address` holds this run's token."""

    def __init__(self, opened: OpenFolder, port: int | None = None) -> None:
        listener, token = _listen(port), secrets.token_urlsafe(24)
        self.address = f"http://{_HOST}:{listener.getsockname()[1]}/{token}/"
        # Requests wait for each other by design, which waitress would report as a warning.
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        self._server = create_server(
            make_app(opened, token),
            sockets=[listener],
            threads=12,
            ident="stepmark",
            max_request_body_size=MAX_REQUEST,
        )

    def run(self) -> None:
        """Answer requests until Ctrl-C."""
        try:
            self._server.run()
        finally:
            self._server.close()
