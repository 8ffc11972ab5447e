"""Commands that mark: grade, adjust, mark and gradebook."""

from collections import Counter
from collections.abc import Iterator
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from stepmark.cli.terminal import (
    Author,
    EmailColumn,
    Engine,
    Folder,
    IdColumn,
    NameColumn,
    PaperColumn,
    Roster,
    UsernameColumn,
    columns,
    progress,
    say,
    tell,
)
from stepmark.errors import counted

if TYPE_CHECKING:
    from stepmark.outputs.results import Graded

app = typer.Typer()

Processes = Annotated[
    int | None, typer.Option(min=1, max=256, metavar="N", help="Processes at once; by default, one per core.")
]


class Zero(StrEnum):
    zero = "zero"


class Pending(StrEnum):
    zero = "zero"
    full = "full"


class Platform(StrEnum):
    canvas = "canvas"
    moodle = "moodle"
    blackboard = "blackboard"
    d2l = "d2l"


def _points(points: float) -> str:
    return f"{round(points, 2):,.12g}"


def summary(graded: "Graded", folder: Path) -> Iterator[str]:
    """The lines that say how a class did, and what is left to do."""
    from stepmark.classfiles.tables import listed
    from stepmark.grading import Verdict
    from stepmark.ledger.sittings import split_name

    totals = [script.total for script in graded.scripts if not script.undecided]
    undecided = [script.student.id for script in graded.scripts if script.undecided]
    if totals:
        yield (
            f"Graded {counted(len(totals), 'script')} out of {_points(graded.scripts[0].possible)}: mean "
            f"{_points(sum(totals) / len(totals))}, lowest {_points(min(totals))}, "
            f"highest {_points(max(totals))}."
        )
    elif not undecided:
        yield "No student has any answers yet."
    if undecided:
        yield f"Pending, until the exam file says which sitting counts: {listed(undecided, 8)}."
    if graded.scripts and (absent := graded.absent):
        yield f"Absent, with no marks: {listed((student.id for student in absent), 8)}."
    sittings = (sitting for script in graded.scripts for sitting in script.sittings)
    waiting = [(s.sitting, mark) for s in sittings for mark in s.marks if mark.pending]
    for review, state in (
        (False, "Pending, for a person to judge"),
        (True, "In review, for a person to read"),
    ):
        found = [(id_, mark) for id_, mark in waiting if (mark.verdict is Verdict.REVIEW) is review]
        if found:
            names = (
                [f"{id_} {mark.label}" for id_, mark in found]
                if review
                else list(Counter(mark.label for _, mark in found))
            )
            yield (
                f"{state}: {counted(len(found), 'item')} in {counted(len(dict(found)), 'script')}, worth "
                f"{_points(sum(mark.pending for _, mark in found))} ({listed(names, 4)})."
            )
    if waiting:
        yield f"  Settle them with stepmark mark {folder}, or count them as nothing with --pending zero."
    if graded.waiting.blocking:
        yield f"Scripts or pages wait for a person, so totals may still change; see stepmark mark {folder}."
    elif totals and not (waiting or undecided):
        yield "Nothing is pending or in review."
    if doubts := graded.analysis.open_doubts:
        yield f"The key may be wrong at {listed((doubt.name for doubt in doubts), 4)}; report.html says why."
    if lookalikes := graded.analysis.lookalikes:
        yield (
            f"{counted(len(lookalikes), 'script')} to look at, with wrong answers that are right for another "
            "paper; see report.html."
        )
    if graded.changes:
        students = len({split_name(each.student)[0] for each in graded.changes})
        yield f"Marks changed for {counted(students, 'student')} since the last run; changes.csv says why."
    if graded.fallen:
        yield f"{counted(len(graded.fallen), 'total')} fell since the last run: {listed(graded.fallen, 8)}."
    names = list(dict.fromkeys(path.relative_to(folder).parts[0] for path in graded.files))
    yield f"Wrote {', '.join(names)} in {folder}."


@app.command()
def grade(
    folder: Folder,
    answers: Annotated[
        list[Path] | None,
        typer.Argument(metavar="ANSWERS", help="Answer files. Without any, those read last time."),
    ] = None,
    roster: Roster = None,
    feedback: Annotated[bool, typer.Option("--feedback", help="Write a PDF for each student.")] = False,
    pending: Annotated[Zero | None, typer.Option(help="Count all that awaits a person as nothing.")] = None,
    engine: Engine = None,
    jobs: Processes = None,
    id_column: IdColumn = None,
    name_column: NameColumn = None,
    email_column: EmailColumn = None,
    username_column: UsernameColumn = None,
    paper_column: PaperColumn = None,
) -> None:
    """Mark the answers, carrying errors forward."""
    from stepmark.commands.grade import grade

    with progress() as show:
        graded = grade(
            folder,
            answers or (),
            roster=roster,
            feedback=feedback,
            pending_zero=pending is not None,
            columns=columns(id_column, name_column, email_column, username_column, paper_column),
            engine=engine,
            jobs=jobs,
            progress=show,
        )
    tell(graded.notices)
    say("\n".join(summary(graded, folder)))


@app.command()
def adjust(
    folder: Folder,
    give: Annotated[
        list[str] | None,
        typer.Option(metavar="ITEM", help="Give everyone an item's points: 1.T_L or heated_wall.T_L."),
    ] = None,
    drop: Annotated[
        list[str] | None, typer.Option(metavar="ITEM", help="Take an item out of every total.")
    ] = None,
    override: Annotated[
        tuple[str, str, str] | None,
        typer.Option(
            metavar="STUDENT ITEM POINTS", help="Set one mark, numbered as on that student's paper."
        ),
    ] = None,
    reason: Annotated[str, typer.Option(metavar="TEXT", help="Why; students see it.")] = "",
    undo: Annotated[
        list[int] | None, typer.Option(metavar="N", help="Undo the adjustment with this number.")
    ] = None,
    author: Author = None,
) -> None:
    """Give everyone an item, drop an item, or override a mark. With no option, list what is in force."""
    from stepmark.commands.adjust import adjust

    in_force = adjust(
        folder,
        give=give or (),
        drop=drop or (),
        override=override,
        reason=reason,
        undo=undo or (),
        author=author,
    )
    for each in in_force:
        whose = "" if each.points is None else f" for {each.student}: {each.points:g}"
        why = f" ({each.reason})" if each.reason else ""
        say(f"{each.number:>4}  {each.at[:10]}  {each.change} {each.item}{whose}{why}")
        if each.resting:
            say(f"{'':18}it counts for nothing, since the script that it was made for has gone")
        elif each.apart:
            say(f"{'':18}{each.apart} is an item of its own, and keeps its mark")
    if not in_force:
        say("No adjustments are in force.")
    if give or drop or override or undo:
        say(f"Run stepmark grade {folder} to write the new marks.")


@app.command()
def gradebook(
    folder: Folder,
    to: Annotated[Platform, typer.Option(help="The platform that will import the file.")],
    output: Annotated[Path, typer.Option("-o", "--output", metavar="FILE", help="The file to write.")],
    roster: Roster = None,
    column: Annotated[
        str | None,
        typer.Option(metavar="TITLE", help="The gradebook's column; by default, the exam's title."),
    ] = None,
    pending: Annotated[Pending | None, typer.Option(help="How to count what awaits a person.")] = None,
    scale: Annotated[bool, typer.Option("--scale", help="Scale the totals to the column's worth.")] = False,
    out_of: Annotated[float | None, typer.Option(metavar="POINTS", help="Scale the totals to this.")] = None,
    jobs: Processes = None,
    id_column: IdColumn = None,
    name_column: NameColumn = None,
    email_column: EmailColumn = None,
    username_column: UsernameColumn = None,
) -> None:
    """Write the totals for Canvas, Moodle, Blackboard or D2L to import."""
    from stepmark.commands.gradebook import gradebook

    with progress() as show:
        written = gradebook(
            folder,
            to.value,
            output,
            roster=roster,
            column=column,
            pending=pending.value if pending else None,
            scale=scale,
            out_of=out_of,
            columns=columns(id_column, name_column, email_column, username_column),
            jobs=jobs,
            progress=show,
        )
    tell(written.notices)
    say(f"Wrote {written.path}, from the marks of {counted(written.students, 'student')}.")
