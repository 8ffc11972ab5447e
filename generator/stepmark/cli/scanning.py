"""The command that takes scans in."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from stepmark.cli.terminal import Folder, progress, say
from stepmark.errors import counted

app = typer.Typer()


class Accept(StrEnum):
    CREDITED = "credited"
    NONE = "none"


@app.command()
def scan(
    folder: Folder,
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="FILE...", help="PDFs, TIFFs, JPEGs, PNGs, and folders of them."),
    ] = None,
    model: Annotated[
        str | None,
        typer.Option(
            metavar="NAME_OR_FOLDER",
            help="The handwriting model: a Hugging Face repository, or a folder that holds one.",
        ),
    ] = None,
    accept: Annotated[
        Accept | None,
        typer.Option(
            help="credited: let confident readings that earn full credit count unseen. none: take that back."
        ),
    ] = None,
    read: Annotated[bool, typer.Option(help="Read the handwritten numbers, for a person to confirm.")] = True,
    jobs: Annotated[
        int | None,
        typer.Option(min=1, max=256, metavar="N", help="Processes at once; by default, one per core."),
    ] = None,
) -> None:
    """Sort scanned scripts, in any order and any way up, and read their numbers."""
    from stepmark.commands import scan as command
    from stepmark.commands.read import read_numbers, trust_readings
    from stepmark.folder import Names
    from stepmark.ledger.pile_summary import pile_summary
    from stepmark.ledger.readings import reading_summary

    with progress() as show:
        scanned = command.scan(folder, files or (), jobs=jobs, progress=show)
    for fault in scanned.refused:
        say(f"refused: {fault}", error=True)
    known = f"; {scanned.known:,} had been taken in before" if scanned.known else ""
    say(f"Took in {counted(scanned.new, 'page')}{known}. {Names(folder).scanned_pages} lists every page.")
    say("\n".join(pile_summary(scanned.class_marks)))
    if refused := {fault.place for fault in scanned.refused}:
        say(f"Refused, in whole or in part: {counted(len(refused), 'file')}, named above.")
    class_marks = scanned.class_marks
    if read:
        with progress() as show:
            found = read_numbers(folder, class_marks, model=model, jobs=jobs, progress=show, say=say)
        class_marks = found.class_marks
        for line in (f"Read {counted(found.new, 'box', 'boxes')}." * bool(found.new), found.trouble):
            if line:
                say(line)
    if accept:
        class_marks = trust_readings(folder, trusted=accept is Accept.CREDITED)
    if class_marks.readings:
        say(reading_summary(class_marks))
    say(f"Next: stepmark mark {folder}")
