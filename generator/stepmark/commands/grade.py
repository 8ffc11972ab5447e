"""Grades a class from answer files and from what was entered, and writes its marks."""

import os
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from stepmark.classfiles import Columns, Submissions, read_answers, read_roster
from stepmark.classfiles.headers import RECOGNISED
from stepmark.classfiles.linking import check_ids, link, other_ids, updated
from stepmark.classfiles.tables import listed
from stepmark.commands.class_marking import mark_class
from stepmark.commands.faults_log import logging_faults
from stepmark.errors import InputError, Place
from stepmark.exam.model import Record
from stepmark.folder import Draft, Folder
from stepmark.garbage import collecting_only_new_objects
from stepmark.grading import labels
from stepmark.ledger import (
    ClassMarks,
    Contents,
    Filed,
    KeptRoster,
    changes,
    changing,
    read_ledger,
    reading,
    snapshot,
)
from stepmark.ledger.changes import fallen, new_rules, other_papers
from stepmark.ledger.dropped_files import dropped_answers
from stepmark.ledger.notices import class_notices
from stepmark.ledger.quiz_attempts import read_reports
from stepmark.ledger.readings import audit_lines, entered_by
from stepmark.ledger.waiting import waiting
from stepmark.outputs.feedback_files import draft_feedback, outdated_feedback
from stepmark.outputs.kept_changes import draft_kept_changes
from stepmark.outputs.results import Graded, changes_csv, grades_csv, marks_csv
from stepmark.outputs.roster_copy import built_digest, built_roster, fingerprint
from stepmark.outputs.scan_tables import draft_scan_tables
from stepmark.progress import Progress, silent
from stepmark.reports.analysis import analyse
from stepmark.reports.page import report_html
from stepmark.students import Student

__all__ = ["Graded", "grade"]


@collecting_only_new_objects()
def grade(
    folder: Path | str | Folder,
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
    folder = Folder(folder)
    paths = [Path(path) for path in ([answers] if isinstance(answers, str | Path) else answers)]
    with folder.changing() as draft, logging_faults(folder) as log:
        record = folder.open()
        kept = read_ledger(folder, record)
        _refuse_own_output(folder, [*paths, *([Path(roster)] if roster else [])])
        contents, notices = _taken_in(folder, record, kept, paths, Path(roster) if roster else None, columns)
        class_marks = ClassMarks(record, contents)
        scripts = mark_class(class_marks, pending_zero=pending_zero, jobs=jobs, progress=progress)
        if not (scripts or paths or roster or kept.filed.files or kept.entries or kept.pages):
            cure = "name an answer file after the folder, or enter answers with stepmark mark"
            raise InputError(f"there are no answers to grade yet; {cure}", Place(str(folder)))
        if paths and kept.filed.scripts:
            notices += dropped_answers(ClassMarks(record, replace(contents, filed=kept.filed)), class_marks)
        tasks = (task for entry in record.exam.entries for task in entry.tasks)
        warnings = dict.fromkeys(warning for task in tasks for warning in task.problem.warnings)
        notices = [*warnings, *notices, *class_notices(class_marks, scripts), *log.notices]
        waits = waiting(class_marks)
        notices += waits.lines

        before = None
        after = replace(snapshot(record, pending_zero, scripts), implies_as_before=kept.implies_as_before)
        if folder.ledger.exists():
            with reading(folder, record) as ledger:
                before = ledger.snapshot()
        changed = tuple(changes(before, after))
        notices += [*new_rules(before, after, changed), *other_papers(before, after)]
        graded = Graded(record, class_marks.students, scripts, changed, tuple(notices))
        graded = replace(
            graded,
            analysis=analyse(record, scripts),
            waiting=waits,
            fallen=tuple(id_ for id_ in fallen(before, after) if id_ in class_marks.members),
        )
        outputs = _draft_results(graded, class_marks, folder, draft)
        draft_kept_changes(folder, draft)
        draft_scan_tables(class_marks, folder, draft)
        if feedback:
            returned = draft_feedback(class_marks, scripts, folder, draft, engine, jobs, progress)
        else:
            returned = outdated_feedback(class_marks, scripts, folder)
        draft.remove(returned.obsolete)
        # The ledger is locked only for this moment, so that the marking page goes on working.
        with changing(folder, record) as ledger:
            if roster and contents.roster:
                ledger.keep_roster(contents.roster)
            if paths:
                ledger.keep_filed(contents.filed)
            ledger.keep_snapshot(after)
            draft.publish()
    return replace(graded, notices=(*graded.notices, *returned.notices), files=(*outputs, *returned.written))


def _taken_in(
    folder: Folder,
    record: Record,
    kept: Contents,
    paths: Sequence[Path],
    roster: Path | None,
    columns: Columns,
) -> tuple[Contents, list[str]]:
    """What the ledger holds once this run's roster and answers replace the earlier ones, with notices."""
    contents, notices = kept, list[str]()
    if roster:
        listing = read_roster(roster, columns)
        check_ids(listing.students, record.students, listing.place)
        contents = replace(contents, roster=KeptRoster(listing, built_digest(folder), str(roster.resolve())))
        notices += [*listing.notices, *other_ids(link(listing.students, record.students))]
    if paths:
        class_marks = ClassMarks(record, replace(contents, filed=Filed()))
        submissions = _read(paths, class_marks, _findable(class_marks, folder), columns)
        digests = {str(path.resolve()): fingerprint(path) for path in paths if path.is_file()}
        filed = Filed(
            tuple(map(str, paths)), submissions.scripts, digests, submissions.notices, submissions.empty_rows
        )
        contents = replace(contents, filed=filed)
        notices += filed.notices
    else:
        notices += [*_as_last_read(kept.filed), *edited_since(kept.filed), *from_the_key(kept.filed, folder)]
    return contents, notices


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


def from_the_key(filed: Filed, folder: Folder) -> list[str]:
    """A trial with the key must not pass for the students' own work in a later run."""
    if not any(Path(name).name == folder.key_csv.name for name in filed.files):
        return []
    return [
        f"these marks count the answers in {folder.key_csv.name}, which was graded earlier; "
        f"to be rid of them, grade the students' answer files, or {folder.blank_csv.name}"
    ]


def _as_last_read(filed: Filed) -> list[str]:
    """A student who was left out must not be forgotten because the files were not read this time."""
    if not filed.notices:
        return []
    return [*filed.notices, "that is from when the answer files were read; name them to read them again"]


def _findable(class_marks: ClassMarks, folder: Folder) -> Sequence[Student]:
    """The class. A record of format 1 lacks the roster's further keys, but build's copy has them."""
    students, built = class_marks.students, built_roster(folder)
    if built and not class_marks.record.papers[0].printed:
        with suppress(InputError):
            listing = read_roster(built).students
            links = link(listing, students)
            fuller = {links[s.id].id: updated(links[s.id], s).aliases for s in listing if s.id in links}
            return [replace(s, aliases=fuller.get(s.id, s.aliases)) for s in students]
    return students


def _read(
    paths: Sequence[Path], class_marks: ClassMarks, students: Sequence[Student], columns: Columns
) -> Submissions:
    """Turn answer files, of whatever form, into scripts."""
    # key.csv names an unnamed paper where a student would be.
    papers = [Student(name) for name in class_marks.papers.unnamed if name not in class_marks.members]
    open_class = not (class_marks.record.students or class_marks.roster)
    reports = read_reports(
        paths, class_marks.record, students=students, columns=columns, open_class=open_class
    )
    sheets = read_answers(
        reports.others,
        students=[*students, *papers],
        labels={label for paper in class_marks.record.papers for label in labels(paper)},
        columns=columns,
        open_class=open_class,
    )
    return reports.joined(sheets)


def _draft_results(graded: Graded, class_marks: ClassMarks, folder: Folder, draft: Draft) -> list[Path]:
    """Draft the spreadsheets and the report, and return where they will be."""
    outputs = {
        folder.grades: grades_csv(graded),
        folder.marks: marks_csv(graded, entered_by(class_marks)),
        folder.changes: changes_csv(graded.changes),
        folder.report: report_html(
            graded.record,
            graded.scripts,
            graded.absent,
            graded.analysis,
            audit_lines(class_marks),
            graded.waiting.lines,
        ),
    }
    _refuse_unwritable(outputs)
    for path, data in outputs.items():
        draft.write(draft.counterpart(path, folder), data)
    return list(outputs)


def _refuse_unwritable(paths: Iterable[Path]) -> None:
    """Name a file that a spreadsheet holds open, before any time is spent on typesetting."""
    for path in filter(Path.exists, paths):
        try:
            os.close(os.open(path, os.O_WRONLY))
        except OSError as error:
            cure = "close it in other programs, or move it away"
            raise InputError(f"cannot be written ({error.strerror}); {cure}", Place(str(path))) from None


def _refuse_own_output(folder: Folder, paths: Iterable[Path]) -> None:
    outputs = [path for path in (folder.grades, folder.marks, folder.changes) if path.exists()]
    for path in paths:
        if path.exists() and any(map(path.samefile, outputs)):
            cure = "give your own file another name, or move it out of the folder"
            raise InputError(
                f"grade writes a file of this name, and would replace it; {cure}", Place(str(path))
            )
