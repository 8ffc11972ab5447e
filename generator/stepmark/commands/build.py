"""Issues an exam: deals the papers, typesets them, and writes the record."""

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path

from stepmark.classfiles import Columns, Roster, file_stems, read_roster
from stepmark.classfiles.tables import listed
from stepmark.commands.drafts import draft_for, merge, supersede
from stepmark.errors import Fault, InputError, Place
from stepmark.exam.deal import deal, fold_name
from stepmark.exam.load import find_exam, load_exam
from stepmark.exam.model import Exam, Paper, Record
from stepmark.exam.record import RECORD, read_record, record_bytes
from stepmark.exam.revising import changed_sources
from stepmark.ledger import LEDGER
from stepmark.outputs.entry_sheets import KEY_CSV, blank_sheets, long_form
from stepmark.outputs.roster_copy import ROSTER_COPY
from stepmark.progress import Progress, silent
from stepmark.students import Student
from stepmark.typeset import typeset_papers, write_print_file

_OURS = ("exams", "keys", "tex", "print.pdf", KEY_CSV, LEDGER)
_FORCE = "--force sets this folder aside and starts afresh"


@dataclass(frozen=True)
class Built:
    """What a build did. `issued` names the papers that it added to the folder."""

    folder: Path
    issued: tuple[str, ...]
    papers: int
    points: float
    seed: str
    notices: tuple[str, ...]


def build(
    exam: str | Path,
    folder: str | Path | None = None,
    *,
    roster: str | Path | None = None,
    versions: int = 0,
    spares: int = 0,
    example: bool = False,
    force: bool = False,
    engine: str | None = None,
    jobs: int | None = None,
    columns: Columns | None = None,
    progress: Progress = silent,
) -> Built:
    """Write papers, keys, answer sheets and the record into `folder` (by default, out/ and the exam's name).

    `exam` is an exam file, a sample paper's name, or an earlier build's folder to add students to.
    """
    loaded, folder, origin = _source(exam, folder)
    listing = read_roster(Path(roster), columns or Columns()) if roster else Roster(())
    students, notices = listing.students, list(listing.notices)
    replacing = force and folder.is_dir() and any(folder.iterdir())
    _check_folder(folder, replacing, [Path(), *map(Path, origin[1:]), *([Path(roster)] if roster else [])])
    earlier = read_record(folder) if (folder / RECORD).exists() and not replacing else None
    if earlier:
        versions = versions or (earlier.versions if loaded is None else 0)
        _check_unchanged(
            earlier, loaded, students, versions, example or (loaded is None and earlier.example), folder
        )
        people = {student.id: student for student in students}
        papers = tuple(replace(p, student=people[p.name]) if p.student else p for p in earlier.papers)
        earlier, example = replace(earlier, papers=papers), earlier.example
    setting = earlier.exam if earlier else loaded or read_record(folder).exam
    record = deal(
        setting,
        students=students,
        versions=versions,
        wanted=listing.papers,
        spares=spares,
        example=example,
        stems=file_stems,
        earlier=earlier,
    )
    record = replace(record, origin=origin or record.origin)
    new = record.papers[len(earlier.papers) if earlier else 0 :]
    notices += [
        *_not_as_listed(listing, record.papers),
        *setting.notices,
        *_warnings(new[:1] if example else ()),
    ]
    with draft_for(folder, replacing=replacing) as draft:
        if new:
            notices += typeset_with_progress(record, new, draft, engine, jobs, progress, exams=True)
            if earlier:
                write_print_file(record, new, draft, folder)
            notices += _write_sheets(record, earlier, draft, None if replacing else folder)
        (draft / RECORD).write_bytes(record_bytes(record))
        if roster:
            (draft / f"{ROSTER_COPY}{Path(roster).suffix.lower() or '.csv'}").write_bytes(
                Path(roster).read_bytes()
            )
        if replacing:
            notices.append(f"the old folder is now {supersede(draft, folder)}")
        else:
            merge(draft, folder, list(folder.glob(f"{ROSTER_COPY}.*")) if earlier and roster else ())
    return Built(
        folder, tuple(p.name for p in new), len(record.papers), setting.points, record.seed, tuple(notices)
    )


def _source(exam: str | Path, folder: str | Path | None) -> tuple[Exam | None, Path, tuple[str, ...]]:
    """The exam (None to use the folder's own record), the output folder, and how to find the exam again."""
    if Path(exam).suffix.lower() in (".csv", ".tsv", ".xlsx", ".xls", ".ods"):
        cure = f"name the exam first, as in stepmark build EXAM --roster {exam}"
        raise InputError(f"is a table, not an exam file; {cure}", Place(str(exam)))
    try:
        path = find_exam(exam)
    except InputError:
        if (Path(exam) / RECORD).is_file() and (
            folder is None or Path(folder).resolve() == Path(exam).resolve()
        ):
            return None, Path(exam), ()
        raise
    target = Path("out", path.stem) if folder is None else Path(folder)
    origin: tuple[str, ...] = (str(exam),)
    if path in (Path(exam), Path(f"{exam}.yaml")):
        origin = (str(path.resolve()),) * 2
        # Windows has no relative path between two drives.
        with suppress(ValueError):
            origin = (Path(os.path.relpath(path.resolve(), target.resolve())).as_posix(), origin[1])
    return load_exam(exam), target, origin


def _not_as_listed(roster: Roster, papers: Sequence[Paper]) -> list[str]:
    """A notice of students whose own paper is not the one that grade would take from the roster."""
    others = [
        paper.name
        for paper in papers
        if (name := roster.papers.get(paper.name))
        and fold_name(name) not in (fold_name(paper.version), fold_name(paper.name))
    ]
    if not others:
        return []
    return [
        f"the roster's paper column does not name the papers issued to {listed(others, 5)}; "
        "unless they sit the ones that it names, clear those cells before giving it to grade"
    ]


def _check_folder(folder: Path, replacing: bool, in_use: list[Path]) -> None:
    place = Place(str(folder))
    if folder.exists() and not folder.is_dir():
        raise InputError("is a file; name a folder with -o", place)
    if replacing and any(path.resolve().is_relative_to(folder.resolve()) for path in in_use):
        raise InputError(
            "cannot be set aside, as it holds the working folder or an input; choose another", place
        )
    if not replacing and not (folder / RECORD).exists():
        for name in (name for name in _OURS if (folder / name).exists()):
            raise InputError(
                f"already holds {name}, but no record; choose another folder, or {_FORCE}", place
            )


def _check_unchanged(
    earlier: Record,
    exam: Exam | None,
    students: Sequence[Student],
    versions: int,
    example: bool,
    folder: Path,
) -> None:
    reasons = list(_differences(earlier, exam, students, versions, example))
    if reasons:
        reasons[5:] = [f"{len(reasons) - 5} more differences"] if len(reasons) > 5 else []
        said = f"its papers are already issued, and {'; '.join(reasons)}. Choose another folder, or {_FORCE}"
        raise InputError([Fault(said, Place(str(folder)))])


def _differences(
    earlier: Record, exam: Exam | None, students: Sequence[Student], versions: int, example: bool
) -> Iterator[str]:
    if exam and (changed := changed_sources(earlier.exam, exam)):
        cures = "stepmark amend corrects a key; to add a student, name this folder in place of the exam"
        yield f"{', '.join(changed)} changed since ({cures})"
    if bool(students) != bool(earlier.students):
        yield "they were built " + ("without a roster" if students else "with a roster (give it again)")
        return
    if (versions or (0 if students else 1)) != earlier.versions:
        then = f"--versions {earlier.versions}" if earlier.versions else "no versions"
        yield f"they were built with {then}"
    if example != earlier.example:
        yield f"they were built {'with' if earlier.example else 'without'} --example"
    names = {student.id: student.name for student in students}
    for student in earlier.students:
        if student.id not in names:
            yield f"{student.id} is no longer on the roster"
        elif names[student.id] != student.name:
            yield f"the name of {student.id} changed from '{student.name}' to '{names[student.id]}'"


def _warnings(papers: Sequence[Paper]) -> list[str]:
    return [
        warning for paper in papers for question in paper.questions for warning in question.variant.warnings
    ]


def typeset_with_progress(
    record: Record,
    papers: Sequence[Paper],
    draft: Path,
    engine: str | None,
    jobs: int | None,
    progress: Progress,
    *,
    exams: bool,
) -> list[str]:
    """Typeset keys, with or without their papers, and return what the instructor should know."""
    done = 0

    def advance(more: int) -> None:
        nonlocal done
        done += more
        progress("Typesetting", done, len(papers))

    advance(0)
    result = typeset_papers(record, papers, draft, engine=engine, jobs=jobs, exams=exams, progress=advance)
    return [*result.notices, *list(dict.fromkeys(map(str, result.overfull)))[:3]]


def _write_sheets(record: Record, earlier: Record | None, draft: Path, folder: Path | None) -> list[str]:
    (draft / KEY_CSV).write_bytes(long_form(record, filled=True))
    untouched = blank_sheets(earlier) if earlier else {}
    notices = []
    for name, data in blank_sheets(record).items():
        path = Path(name)
        # Someone may have typed answers straight into the blank sheet.
        if folder and (folder / name).is_file() and (folder / name).read_bytes() != untouched.get(name):
            path = next(
                p for n in count(2) if not (folder / (p := path.with_stem(f"{path.stem}-{n}"))).exists()
            )
            notices.append(f"{folder / name} may hold answers, so it is kept; the new blank sheet is {path}")
        (draft / path).write_bytes(data)
    return notices
