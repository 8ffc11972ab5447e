"""Serves the marking page for a folder."""

import gc
import threading
import webbrowser
from collections.abc import Callable
from pathlib import Path

from stepmark.commands.faults_log import logging_faults
from stepmark.folder import Folder
from stepmark.markpage import OpenFolder, Server


def keep_pauses_short() -> None:
    """Collect garbage little and often, and leave the loaded class out of it: a marker feels a long pause."""
    gc.freeze()
    gc.set_threshold(10_000, 3, 1000)


def mark(
    folder: Path | str,
    *,
    port: int | None = None,
    browser: bool = True,
    ready: Callable[[str], None] = print,
    author: str | None = None,
) -> None:
    """Serve the page until interrupted. `ready` is given its address once it can be opened."""
    server = Server(OpenFolder(Path(folder), author), port)
    keep_pauses_short()
    ready(server.address)
    if browser:
        # Some browsers' launchers do not return until the page has loaded.
        threading.Thread(target=webbrowser.open, args=(server.address,), daemon=True).start()
    with logging_faults(Folder(folder)):
        server.run()
