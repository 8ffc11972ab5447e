"""Commands that issue papers: demo, build and amend."""

from pathlib import Path
from typing import Annotated

import typer

from stepmark.cli import terminal
from stepmark.cli.terminal import Engine, Folder, Jobs, Roster, progress, say, tell

app = typer.Typer()
Output = Annotated[Path | None, typer.Option("--output", "-o", metavar="DIR", help="By default, under out/.")]


@app.command()
def demo(output: Output = None, engine: Engine = None) -> None:
    """Build a sample exam for a sample class, and grade made-up answers to it."""
    from stepmark.cli.grading import summary
    from stepmark.commands.demo import ANSWERS, demo
    from stepmark.text.columns import aligned

    folder = output or Path("out", "demo")
    with progress() as show:
        made = demo(folder, engine=engine, progress=show)
    tell(made.notices)
    say(f"Built {len(made.graded.record.papers)} different papers, each with its key, in {folder}.")
    say("\n".join(summary(made.graded, folder)))
    files = {
        f"exams/{made.stem}.pdf": "one student's paper",
        f"keys/{made.stem}.pdf": "its worked key and rubric",
        ANSWERS: "what the class wrote",
        f"feedback/{made.stem}.pdf": "that student's marks, with an error carried forward",
        "report.html": "the class report",
        "marks.csv": "every verdict",
    }
    say(aligned(["", "Open these:", *((f"  {folder / name}", what) for name, what in files.items())]))


@app.command()
def build(
    exam: Annotated[
        str,
        typer.Argument(
            metavar="EXAM", help="An exam file, a sample paper's name, or a folder to add students to."
        ),
    ],
    roster: Roster = None,
    versions: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Versions A, B, C and so on.")
    ] = None,
    spares: Annotated[int, typer.Option(min=0, metavar="N", help="Extra papers with no name.")] = 0,
    example: Annotated[bool, typer.Option("--example", help="Use each problem's worked example.")] = False,
    force: Annotated[
        bool, typer.Option("--force", help="Set an earlier build aside and start afresh.")
    ] = False,
    engine: Engine = None,
    jobs: Jobs = None,
    output: Output = None,
    id_column: terminal.IdColumn = None,
    name_column: terminal.NameColumn = None,
    email_column: terminal.EmailColumn = None,
    username_column: terminal.UsernameColumn = None,
) -> None:
    """Write a paper and a worked key for each student or version."""
    from stepmark.commands.build import build

    columns = terminal.columns(id_column, name_column, email_column, username_column)
    with progress() as show:
        built = build(
            exam,
            output,
            roster=roster,
            versions=versions or 0,
            spares=spares,
            example=example,
            force=force,
            engine=engine,
            jobs=jobs,
            columns=columns,
            progress=show,
        )
    tell(built.notices)
    new = len(built.issued)
    if not new:
        say(f"{built.folder} is up to date: every paper is already issued.")
        return
    papers = f"{new} paper{'s' * (new > 1)}"
    if new < built.papers:
        say(f"Added {papers} to {built.folder}, at the end of print.pdf; the others are as they were.")
    else:
        say(f"Built {papers} of {built.points:g} points in {built.folder} (seed {built.seed}).")
    say(f"  to print:  {built.folder / 'print.pdf'}")
    say(f"  keys:      {built.folder / 'keys'}")
    say(f"  to mark:   stepmark mark {built.folder}, or fill in {built.folder / 'answers-blank.xlsx'}")


@app.command()
def amend(
    folder: Folder,
    exam: Annotated[str | None, typer.Option(metavar="FILE", help="The exam file, if it has moved.")] = None,
    engine: Engine = None,
    jobs: Jobs = None,
) -> None:
    """Correct the keys after the exam, from edited templates, rubrics or marking policy."""
    from stepmark.commands.amend import amend

    with progress() as show:
        amended = amend(folder, exam, engine=engine, jobs=jobs, progress=show)
    tell(amended.notices)
    if not amended.changed:
        say("Nothing to amend: the exam file, its templates and its rubrics say what the record says.")
        return
    say(f"Amended {folder} to revision {amended.revision}, for changes in {', '.join(amended.changed)}.")
    say("The keys are rewritten, the papers are untouched, and the earlier record is in revisions/.")
    say(f"Next, stepmark grade {folder} regrades, and lists every changed mark in changes.csv.")
