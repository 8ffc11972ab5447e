"""Writes the totals, as they stand now, for a learning platform to import."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from stepmark import classfiles
from stepmark.classfiles import Columns, Platform, Roster, limits, read_roster
from stepmark.classfiles.gradebook_columns import existing
from stepmark.classfiles.gradebooks import is_gradebook
from stepmark.classfiles.headers import RECOGNISED
from stepmark.classfiles.tables import listed
from stepmark.commands.class_marking import mark_class
from stepmark.commands.faults_log import logging_faults
from stepmark.commands.grade import edited_since, from_the_key
from stepmark.errors import Fault, InputError, Place
from stepmark.files import read_bytes
from stepmark.folder import Folder
from stepmark.garbage import collecting_only_new_objects
from stepmark.grading.totals import grade_at, share
from stepmark.ledger import ClassMarks, Contents, read_ledger
from stepmark.ledger.waiting import Waiting, waiting
from stepmark.outputs.roster_copy import built_digest, built_roster
from stepmark.progress import Progress, silent


@dataclass(frozen=True)
class Written:
    """A gradebook file, and how many students have a total."""

    path: Path
    students: int
    notices: tuple[str, ...]


@collecting_only_new_objects()
def gradebook(
    folder: Path | str | Folder,
    to: Platform,
    output: Path | str,
    *,
    roster: Path | str | None = None,
    column: str | None = None,
    pending: Literal["zero", "full"] | None = None,
    scale: bool = False,
    out_of: float | None = None,
    columns: Columns = RECOGNISED,
    jobs: int | None = None,
    progress: Progress = silent,
) -> Written:
    """Mark the class afresh and write its totals. `pending` says how to count what awaits a person."""
    folder, output = Folder(folder), Path(output)
    record = folder.open()
    contents = read_ledger(folder, record)
    listing = read_roster(Path(roster), columns) if roster else _newest_roster(folder, contents, columns)
    inputs = [*contents.filed.digests, roster, contents.roster and contents.roster.path]
    _refuse_overwriting(folder, output, [Path(name) for name in inputs if name])
    class_marks = ClassMarks(record, contents)
    with logging_faults(folder) as log:
        scripts = mark_class(class_marks, jobs=jobs, progress=progress)
    waits = waiting(class_marks)
    if not scripts:
        cure = "; ".join(waits.blocking) or "run stepmark grade or stepmark mark first"
        raise InputError(f"has no marks yet; {cure}", Place(str(folder)))
    undecided = [script.student.id for script in scripts if script.undecided]
    scripts = tuple(script for script in scripts if not script.undecided)
    if undecided and not (pending and scripts):
        raise InputError(
            f"the total is pending for {listed(undecided, 5)}, who sat more than once; add resit: best, "
            "resit: last or resit: {cap: 40%} to the exam file, and run stepmark amend",
            Place(str(folder)),
        )
    unsettled = [script.student.id for script in scripts if script.pending]
    if not pending:
        _refuse_what_waits(folder, unsettled, waits)
    if pending == "zero" and unsettled:
        # What follows from an answer that counts as nothing may still earn its points.
        marked_again = mark_class(class_marks, pending_zero=True, jobs=jobs)
        scripts = tuple(each for each in marked_again if not each.undecided)
    possible = max(script.possible for script in scripts)
    totals = {s.student.id: s.in_full if pending == "full" else s.total for s in scripts}
    grades = {s.student.id: grade_at(record.exam, share(totals[s.student.id], s)) for s in scripts}
    data, notices = classfiles.gradebook(
        to,
        listing,
        title=record.exam.title,
        possible=possible,
        totals=totals,
        grades=grades if record.exam.grades else None,
        column=column,
        students=class_marks.students,
        scale=scale,
        out_of=out_of,
    )
    if (
        to == "canvas"
        and listing.canvas
        and not (roster or column or existing(to, listing, record.exam.title))
    ):
        notices += (
            f"the last export had no column called {record.exam.title}. If Canvas has one by now, "
            "give a fresh export with --roster, or the upload will set its worth",
        )
    if undecided:
        notices += (f"left out, until the exam file says which sitting counts: {listed(undecided, 100)}",)
    if fewer := [script.student.id for script in scripts if script.possible < possible - 1e-6]:
        notices += (
            "dropped items, or those that a quiz left out, leave these students marked out of less than "
            f"{possible:g}: {listed(fewer)}",
        )
    if unsettled:
        counted_as = "nothing" if pending == "zero" else "full marks"
        notices += (
            f"marks that are pending or in review count as {counted_as} for {listed(unsettled, 100)}",
        )
    notices += (
        *waits.lines,
        *log.notices,
        *edited_since(contents.filed),
        *from_the_key(contents.filed, folder),
    )
    folder.write(output, data)
    return Written(output, len(scripts), (*(listing.notices if roster else ()), *notices))


def _refuse_what_waits(folder: Folder, unsettled: list[str], waits: Waiting) -> None:
    cure = "say how to count them with --pending zero or --pending full"
    messages = [f"{line}. To write the totals as they stand, give --pending zero" for line in waits.blocking]
    if unsettled:
        said = f"marks are pending or in review for {listed(unsettled, 5)}"
        messages.insert(0, f"{said}; settle them with stepmark mark, or {cure}")
    if messages:
        raise InputError([Fault(message, Place(str(folder))) for message in messages])


def _newest_roster(folder: Folder, contents: Contents, columns: Columns) -> Roster:
    built = built_roster(folder)
    if contents.roster and (built is None or contents.roster.built == built_digest(folder)):
        return contents.roster.roster
    if built is None:
        cure = "give the platform's export of the class with --roster"
        raise InputError(f"has no roster; {cure}", Place(str(folder)))
    return read_roster(built, columns)


def _refuse_overwriting(folder: Folder, output: Path, inputs: list[Path]) -> None:
    place = Place(str(output))
    if output.is_dir():
        raise InputError("is a folder; give -o the name of a file", place)
    if output.exists() and any(path.exists() and output.samefile(path) for path in inputs):
        raise InputError("is the roster or an answer file; give -o another name", place)
    if folder.owns(output):
        raise InputError("is a name that stepmark uses in this folder; give -o another", place)
    if output.suffix.lower() in (".xlsx", ".xls", ".ods"):
        raise InputError("would be CSV, not a workbook; give -o a name that ends in .csv", place)
    if output.is_file() and output.stat().st_size and not is_gradebook(read_bytes(output, limits.FILE_BYTES)):
        raise InputError(
            "is not a gradebook that stepmark wrote, so it is left alone; give -o another name", place
        )
