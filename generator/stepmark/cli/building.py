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
    from stepmark.commands.demo import demo
    from stepmark.folder import Names
    from stepmark.text.columns import aligned

    folder = output or Path("out", "demo")
    with progress() as show:
        made = demo(folder, engine=engine, progress=show)
    tell(made.notices)
    say(f"Built {len(made.graded.record.papers)} different papers, each with its key, in {folder}.")
    say("\n".join(summary(made.graded, folder)))
    say(f"A scanned script waits to be marked on the screen: stepmark mark {folder}")
    names = Names(folder)
    files = {
        names.paper(made.stem): "one student's paper",
        names.key(made.stem): "its worked key and rubric",
        names.sample_answers: "what the class wrote",
        names.sample_scans: "two scripts, as a copier would send them",
        names.feedback_file(
            f"{made.stem}.pdf"
        ): "their scanned script and marks, with an error carried forward",
        names.report: "the class report",
        names.marks: "every verdict",
    }
    say(aligned(["", "Open these:", *((f"  {path}", what) for path, what in files.items())]))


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
    order_by: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMN", help="Print in this roster column's order, with sign-in lists."),
    ] = None,
    engine: Engine = None,
    jobs: Jobs = None,
    output: Output = None,
    id_column: terminal.IdColumn = None,
    name_column: terminal.NameColumn = None,
    email_column: terminal.EmailColumn = None,
    username_column: terminal.UsernameColumn = None,
) -> None:
    """Write a paper and a worked key for each student or version."""
    from stepmark.classfiles.tables import listed
    from stepmark.commands.build import build
    from stepmark.folder import Names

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
            order_by=order_by or (),
            engine=engine,
            jobs=jobs,
            columns=columns,
            progress=show,
        )
    tell(built.notices)
    new, names = len(built.issued), Names(built.folder)
    if not new:
        say(f"{built.folder} is up to date: every paper is already issued.")
        if order_by:
            say(f"The print files are in that order, and the lists are in {names.sign_in}.")
        return
    papers = f"{new} paper{'s' * (new > 1)}"
    if new < built.papers:
        say(f"Added {papers} to {built.folder} ({listed(built.issued, 8)}); the others are as they were.")
    else:
        say(f"Built {papers} of {built.points:g} points in {built.folder} (seed {built.seed}).")
    if built.columns:
        say(f"  roster:    {built.columns}")
    for title, path, remark in (
        ("to print:", names.print_file, ""),
        ("and once:", names.data_sheet, ""),
        ("apart:", names.print_apart, ", for extra time and large print"),
        ("sign-in:", names.sign_in, ""),
    ):
        if path.exists():
            say(f"  {title:11}{path}{remark}")
    say(f"  keys:      {names.marking_key} to mark from, and worked ones in {names.keys}")
    say(f"  to mark:   stepmark mark {built.folder}, or fill in {names.blank_xlsx}")


@app.command()
def amend(
    folder: Folder,
    exam: Annotated[str | None, typer.Option(metavar="FILE", help="The exam file, if it has moved.")] = None,
    bank: Annotated[
        bool,
        typer.Option("--bank", help="Also take this version's bank problems, in place of those recorded."),
    ] = False,
    engine: Engine = None,
    jobs: Jobs = None,
) -> None:
    """Correct the keys after the exam, from edited templates, rubrics or marking policy."""
    from stepmark.commands.amend import amend

    with progress() as show:
        amended = amend(folder, exam, bank=bank, engine=engine, jobs=jobs, progress=show)
    tell(amended.notices)
    if not amended.changed:
        say("Nothing to amend: the exam file, its templates and its rubrics say what the record says.")
        return
    say(f"Amended {folder} to revision {amended.revision}, for changes in {', '.join(amended.changed)}.")
    say("The keys are rewritten, the papers are untouched, and the earlier record is in revisions/.")
    say(f"Next, stepmark grade {folder} regrades, and lists every changed mark in changes.csv.")
