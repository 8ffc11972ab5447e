"""Grades a class from answer files and from what was entered, and writes its marks."""

import os
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from stepmark.classfiles import Columns, Submissions, read_answers, read_roster
from stepmark.classfiles.headers import RECOGNISED
from stepmark.classfiles.tables import listed
from stepmark.commands.drafts import draft_for, merge
from stepmark.commands.folders import open_record
from stepmark.errors import InputError, Place
from stepmark.grading import ScriptMarks, labels
from stepmark.ledger import (
    LEDGER,
    Filed,
    KeptRoster,
    Register,
    changes,
    changing,
    read_ledger,
    reading,
    snapshot,
)
from stepmark.ledger.notices import oddities
from stepmark.ledger.quiz_attempts import read_reports
from stepmark.outputs.entry_sheets import BLANK_CSV, KEY_CSV
from stepmark.outputs.feedback_files import draft_feedback, outdated_feedback
from stepmark.outputs.results import CHANGES, GRADES, MARKS, Graded, changes_csv, grades_csv, marks_csv
from stepmark.outputs.roster_copy import built_digest, fingerprint
from stepmark.progress import Progress, silent
from stepmark.reports.analysis import analyse
from stepmark.reports.page import REPORT, report_html
from stepmark.students import Student

__all__ = ["Graded", "grade", "mark_class"]


def grade(
    folder: Path | str,
    answers: Iterable[Path | str] = (),
    *,
    roster: Path | str | None = None,
    feedback: bool = False,
    pending_zero: bool = False,
    columns: Columns = RECOGNISED,
    engine: str | None = None,
    jobs: int | None = None,
    progress: Progress = silent,
) -> Graded:
    """Mark every script, and write grades.csv, marks.csv, changes.csv and report.html into the folder.

    Answer files replace those read before, and a roster replaces the one given before. What was entered on
    the marking page or with `adjust` always counts. A run that is refused changes nothing.
    """
    folder = Path(folder)
    paths = [Path(path) for path in ([answers] if isinstance(answers, str | Path) else answers)]
    record, kept = open_record(folder), read_ledger(folder)
    _refuse_own_output(folder, [*paths, *([Path(roster)] if roster else [])])
    contents, notices = kept, list[str]()
    if roster:
        listing = read_roster(Path(roster), columns)
        given = KeptRoster(listing, built_digest(folder), str(Path(roster).resolve()))
        contents = replace(contents, roster=given)
        notices += listing.notices
    if paths:
        submissions = _read(paths, Register(record, replace(contents, filed=Filed())), columns)
        digests = {str(path.resolve()): fingerprint(path) for path in paths if path.is_file()}
        filed = Filed(tuple(map(str, paths)), submissions.scripts, digests, submissions.notices)
        contents = replace(contents, filed=filed)
        notices += filed.notices
    else:
        notices += [*_as_last_read(kept.filed), *edited_since(kept.filed), *from_the_key(kept.filed)]
    register = Register(record, contents)
    scripts = mark_class(register, pending_zero=pending_zero, progress=progress)
    if not (scripts or paths or roster or kept.filed.files or kept.entries):
        cure = "name an answer file after the folder, or enter answers with stepmark mark"
        raise InputError(f"there are no answers to grade yet; {cure}", Place(str(folder)))
    if paths and kept.filed.scripts:
        notices += _vanished(Register(record, replace(contents, filed=kept.filed)), register)
    notices += oddities(register, scripts)

    before, after = None, snapshot(record.revision, pending_zero, scripts)
    if (folder / LEDGER).exists():
        with reading(folder) as ledger:
            before = ledger.snapshot()
    graded = Graded(record, register.students, scripts, tuple(changes(before, after)), tuple(notices))
    graded = replace(graded, analysis=analyse(record, scripts))
    outputs = _outputs(graded, folder)
    _refuse_unwritable(outputs)
    with draft_for(folder) as draft:
        if feedback:
            sheets = draft_feedback(register, scripts, folder, draft, engine, jobs, progress)
        else:
            sheets = outdated_feedback(register, scripts, folder)
        for path, data in outputs.items():
            (draft / path.name).write_bytes(data)
        with changing(folder) as ledger:
            if ledger.reading() != kept.reading:
                raise InputError(
                    "was graded by another command meanwhile; run this one again", Place(str(folder))
                )
            if roster and contents.roster:
                ledger.keep_roster(contents.roster)
            if paths:
                ledger.keep_filed(contents.filed)
            ledger.keep_snapshot(after)
            merge(draft, folder, sheets.obsolete)
    return replace(graded, notices=(*graded.notices, *sheets.notices), files=(*outputs, *sheets.written))


def mark_class(
    register: Register, *, pending_zero: bool = False, progress: Progress = silent
) -> tuple[ScriptMarks, ...]:
    """The marks of everyone who handed something in."""
    scripts, count = [], sum(map(register.present, register.seats))
    for script in register.each_script(pending_zero=pending_zero):
        scripts.append(script)
        progress("Marking", len(scripts), count)
    return tuple(scripts)


def edited_since(filed: Filed) -> list[str]:
    """A notice of answer files that no longer say what was read from them. One that has gone needs none."""
    edited = []
    for name, digest in filed.digests.items():
        with suppress(InputError, OSError):
            if Path(name).is_file() and fingerprint(Path(name)) != digest:
                edited.append(name)
    if not edited:
        return []
    return [
        f"{listed(edited, 5)} changed after it was read, and these marks are from the earlier answers; "
        "to use the new ones, name the answer files to stepmark grade again"
    ]


def from_the_key(filed: Filed) -> list[str]:
    """A trial with the key must not pass for the students' own work in a later run."""
    if not any(Path(name).name == KEY_CSV for name in filed.files):
        return []
    return [
        f"these marks count the answers in {KEY_CSV}, which was graded earlier; "
        f"to be rid of them, grade the students' answer files, or {BLANK_CSV}"
    ]


def _as_last_read(filed: Filed) -> list[str]:
    """A student who was left out must not be forgotten because the files were not read this time."""
    if not filed.notices:
        return []
    return [*filed.notices, "that is from when the answer files were read; name them to read them again"]


def _read(paths: Sequence[Path], register: Register, columns: Columns) -> Submissions:
    """Turn answer files, of whatever form, into scripts."""
    # key.csv names an unnamed paper where a student would be.
    papers = [Student(name) for name in register.papers.unnamed if name not in register.seats]
    open_class = not (register.record.students or register.roster)
    reports = read_reports(
        paths, register.record, students=register.students, columns=columns, open_class=open_class
    )
    sheets = read_answers(
        reports.others,
        students=[*register.students, *papers],
        labels={label for paper in register.record.papers for label in labels(paper)},
        columns=columns,
        open_class=open_class,
    )
    return reports.joined(sheets)


def _outputs(graded: Graded, folder: Path) -> dict[Path, bytes]:
    """Every file that a run writes. They are made before the ledger is locked, and replaced together."""
    return {
        folder / GRADES: grades_csv(graded),
        folder / MARKS: marks_csv(graded),
        folder / CHANGES: changes_csv(graded.changes),
        folder / REPORT: report_html(graded.record, graded.scripts, graded.absent, graded.analysis),
    }


def _refuse_unwritable(paths: Iterable[Path]) -> None:
    """Name a file that a spreadsheet holds open, before any time is spent on typesetting."""
    for path in filter(Path.exists, paths):
        try:
            os.close(os.open(path, os.O_WRONLY))
        except OSError as error:
            cure = "close it in other programs, or move it away"
            raise InputError(f"cannot be written ({error.strerror}); {cure}", Place(str(path))) from None


def _refuse_own_output(folder: Path, paths: Iterable[Path]) -> None:
    outputs = [path for name in (GRADES, MARKS, CHANGES) if (path := folder / name).exists()]
    for path in paths:
        if path.exists() and any(map(path.samefile, outputs)):
            cure = "give your own file another name, or move it out of the folder"
            raise InputError(
                f"grade writes a file of this name, and would replace it; {cure}", Place(str(path))
            )


def _vanished(before: Register, after: Register) -> list[str]:
    gone = [
        id_
        for id_, seat in before.seats.items()
        if seat.filed and not (id_ in after.seats and after.seats[id_].filed)
    ]
    if not gone:
        return []
    return [
        f"these files replace {listed(before.filed.files, 5)}, and have no answers from {listed(gone)}; "
        "to count both, name the earlier files too"
    ]
