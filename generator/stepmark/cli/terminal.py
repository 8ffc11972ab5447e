"""How the command line speaks: notices, progress bars, and the options that several commands share."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from stepmark.classfiles import Columns

_COLUMNS = "Columns of class files, where they are not recognised"
Folder = Annotated[Path, typer.Argument(metavar="DIR", help="The folder that build wrote.")]
Roster = Annotated[
    Path | None, typer.Option(metavar="FILE", help="The class list: CSV, TSV, XLSX, XLS or ODS.")
]
Engine = Annotated[
    str | None, typer.Option(metavar="E", help="pdflatex, xelatex, lualatex, tectonic or embedded.")
]
Author = Annotated[
    str | None,
    typer.Option("--as", metavar="NAME", help="Who is working; by default, the computer's user name."),
]
Jobs = Annotated[
    int | None, typer.Option(min=1, max=256, metavar="N", help="TeX runs at once; by default, one per core.")
]
IdColumn = Annotated[
    str | None, typer.Option(metavar="TITLE", help="Students' ids.", rich_help_panel=_COLUMNS)
]
NameColumn = Annotated[str | None, typer.Option(metavar="TITLE", help="Names.", rich_help_panel=_COLUMNS)]
EmailColumn = Annotated[str | None, typer.Option(metavar="TITLE", help="Emails.", rich_help_panel=_COLUMNS)]
UsernameColumn = Annotated[
    str | None, typer.Option(metavar="TITLE", help="Usernames.", rich_help_panel=_COLUMNS)
]
PaperColumn = Annotated[
    str | None, typer.Option(metavar="TITLE", help="Papers sat.", rich_help_panel=_COLUMNS)
]


def columns(
    student_id: str | None,
    name: str | None,
    email: str | None,
    username: str | None,
    paper: str | None = None,
) -> "Columns":
    from stepmark.classfiles import Columns

    return Columns(id=student_id, name=name, email=email, username=username, paper=paper)


def say(text: str, *, error: bool = False) -> None:
    """Print text that may hold a user's own, which must not steer the terminal."""
    typer.echo("".join(c if c.isprintable() or c == "\n" else " " for c in text), err=error)


def tell(notices: Iterable[str]) -> None:
    """Print notices on standard error, so that standard output holds only the result."""
    for notice in notices:
        say(f"notice: {notice}", error=True)


@contextmanager
def progress() -> Iterator[Callable[[str, int, int], None]]:
    """Yield a function of (stage, done, total) that draws a bar for each stage, on a terminal only."""
    if not sys.stderr.isatty():
        yield lambda stage, done, total: None
        return
    from rich.console import Console
    from rich.progress import Progress, TaskID

    with Progress(console=Console(stderr=True), transient=True) as bars:
        stages: dict[str, TaskID] = {}

        def show(stage: str, done: int, total: int) -> None:
            if stage not in stages:
                stages[stage] = bars.add_task(stage)
            bars.update(stages[stage], completed=done, total=total)

        yield show
