"""The command line. Each command imports what it needs when it runs, so that --help starts at once."""

import atexit
import gc
import io
import signal
import sys
from typing import Annotated

import typer

from stepmark.cli import authoring, building, exporting, grading, marking, scanning
from stepmark.cli.terminal import say
from stepmark.errors import InputError

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for group in (building, scanning, marking, grading, authoring, exporting):
    app.add_typer(group.app)


def _version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        say(f"stepmark {version('stepmark')}")
        raise typer.Exit


@app.callback()
def _top(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Numerical exams: a paper and a worked key for every student, marked with errors carried forward."""


def main() -> None:
    """Exit with 0 on success, 1 when check finds faults, 2 on bad input, 130 when interrupted."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # A class's papers and marks are millions of lasting objects, which the collector would keep revisiting.
    gc.set_threshold(1_000_000, 20, 100)
    atexit.register(gc.freeze)  # spares them its last pass, at exit
    # Being told to stop tidies up just as Ctrl-C does.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        app()
    except InputError as error:
        say(str(error), error=True)
        sys.exit(2)
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        say(
            f"{where}{error.strerror or error}; check the path, its permissions and the free space",
            error=True,
        )
        sys.exit(2)
    except SystemExit as stop:
        if stop.code == 130:
            say("Interrupted. Nothing was half written, and earlier output is as it was.", error=True)
        raise
