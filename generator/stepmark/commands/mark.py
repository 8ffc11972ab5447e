"""Serves the marking page for a folder."""

import threading
import webbrowser
from collections.abc import Callable
from pathlib import Path

from stepmark.markpage import Desk, Server


def mark(
    folder: Path | str, *, port: int | None = None, browser: bool = True, ready: Callable[[str], None] = print
) -> None:
    """Serve the page until interrupted. `ready` is given its address once it can be opened."""
    server = Server(Desk(Path(folder)), port)
    ready(server.address)
    if browser:
        # Some browsers' launchers do not return until the page has loaded.
        threading.Thread(target=webbrowser.open, args=(server.address,), daemon=True).start()
    server.run()
