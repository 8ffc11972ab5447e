"""Issues an exam: deals the papers, typesets them, and writes the record."""

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from stepmark.classfiles import Columns, Roster, file_stems, read_roster
from stepmark.classfiles.tables import listed
from stepmark.commands.enrolling import Enrolment
from stepmark.errors import Fault, InputError, Place
from stepmark.exam.deal import deal, fold_name
from stepmark.exam.load import find_exam, load_exam
from stepmark.exam.model import Exam, Paper, Record
from stepmark.exam.record import record_bytes
from stepmark.exam.revising import changed_sources
from stepmark.exam.rounding_notices import rounding_notices
from stepmark.folder import Draft, Folder
from stepmark.outputs.entry_sheets import draft_entry_sheets, long_form
from stepmark.outputs.print_files import boxes_csv, draft_print_files
from stepmark.outputs.roster_copy import built_roster
from stepmark.progress import Progress, silent
from stepmark.typeset import Typeset, typeset_papers
from stepmark.typeset.sign_in import typeset_sign_in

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
    columns: str = ""  # which of the roster's columns gave the ids and the names


def build(
    exam: str | Path,
    folder: str | Path | None = None,
    *,
    roster: str | Path | None = None,
    versions: int = 0,
    spares: int = 0,
    example: bool = False,
    force: bool = False,
    order_by: str | Sequence[str] = (),
    engine: str | None = None,
    jobs: int | None = None,
    columns: Columns | None = None,
    progress: Progress = silent,
) -> Built:
    """Write papers, keys, answer sheets and the record into `folder` (by default, out/ and the exam's name).

    `exam` is an exam file, a sample paper's name, or an earlier build's folder to add students to.
    """
    file, target, origin = _source(exam, folder)
    listing = read_roster(Path(roster), columns or Columns()) if roster else Roster(())
    notices = list(listing.notices)
    with target.changing(create=True) as draft:
        replacing = force and not target.is_empty()
        _check_folder(
            target, replacing, [Path(), *map(Path, origin[1:]), *([Path(roster)] if roster else [])]
        )
        earlier = target.open() if target.record.exists() and not replacing else None
        loaded = load_exam(file, earlier.exam.sources if earlier else None) if file else None
        if order_by and not (roster or loaded) and (kept := built_roster(target)):
            listing = read_roster(kept, columns or Columns())
        enrolment = Enrolment.of(listing, earlier)
        if earlier:
            versions = versions or (earlier.versions if loaded is None else 0)
            example = example or (loaded is None and earlier.example)
            _check_unchanged(earlier, loaded, enrolment, versions, example, target)
        setting = earlier.exam if earlier else loaded or target.open().exam
        record = deal(
            setting,
            students=enrolment.students,
            versions=versions,
            wanted=listing.papers,
            spares=spares,
            example=example,
            stems=file_stems,
            earlier=earlier,
        )
        record, late = enrolment.arranged(record, [order_by] if isinstance(order_by, str) else order_by)
        record = replace(record, origin=origin or record.origin)
        new = record.papers[len(earlier.papers) if earlier else 0 :]
        notices += [
            *enrolment.notices(),
            *late,
            *_not_as_listed(listing, record.papers),
            *setting.notices,
            *_warnings(new[:1] if example else ()),
            *rounding_notices(setting, new),
        ]
        # A new order or a new name changes the marker's key, though no paper is new.
        if not earlier or record.papers != earlier.papers or not target.marking_key.exists():
            typeset = typeset_with_progress(record, new, draft, engine, jobs, progress, exams=True)
            papers = tuple(replace(p, printed=typeset.printed.get(p.name, p.printed)) for p in record.papers)
            record = replace(record, papers=papers)
            notices += typeset.warnings
        # The typesetter has bound a first build's papers.
        if earlier:
            draft_print_files(record, target, draft, same_papers=record.papers == earlier.papers)
        if record.order_by:
            typeset_sign_in(record, draft.sign_in, engine=engine)
        notices += draft_entry_sheets(record, earlier, target, draft)
        draft.write(draft.key_csv, long_form(record, filled=True))
        draft.write(draft.boxes, boxes_csv(record))
        draft.write(draft.record, record_bytes(record))
        if roster:
            draft.write(draft.roster_copy(Path(roster).suffix), Path(roster).read_bytes())
            draft.remove(target.roster_copies() if earlier else ())
        if replacing:
            notices.append(f"the old folder is now {draft.supersede()}")
        else:
            draft.publish()
    issued = tuple(paper.name for paper in new)
    counts = len(record.papers), setting.points
    return Built(target.path, issued, *counts, record.seed, tuple(notices), listing.taken)


def _source(exam: str | Path, folder: str | Path | None) -> tuple[str | Path | None, Folder, tuple[str, ...]]:
    """The exam (None to use the folder's own record), the output folder, and how to find the exam again."""
    if Path(exam).suffix.lower() in (".csv", ".tsv", ".xlsx", ".xls", ".ods"):
        cure = f"name the exam first, as in stepmark build EXAM --roster {exam}"
        raise InputError(f"is a table, not an exam file; {cure}", Place(str(exam)))
    try:
        path = find_exam(exam)
    except InputError:
        if Folder(exam).is_built() and (folder is None or Path(folder).resolve() == Path(exam).resolve()):
            return None, Folder(exam), ()
        raise
    target = Path("out", path.stem) if folder is None else Path(folder)
    origin: tuple[str, ...] = (str(exam),)
    if path in (Path(exam), Path(f"{exam}.yaml")):
        origin = (str(path.resolve()),) * 2
        # Windows has no relative path between two drives.
        with suppress(ValueError):
            origin = (Path(os.path.relpath(path.resolve(), target.resolve())).as_posix(), origin[1])
    return exam, Folder(target), origin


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


def _check_folder(folder: Folder, replacing: bool, in_use: list[Path]) -> None:
    place = Place(str(folder))
    if replacing and any(map(folder.holds, in_use)):
        raise InputError(
            "cannot be set aside, as it holds the working folder or an input; choose another", place
        )
    if not replacing and not folder.record.exists():
        ours = (folder.papers, folder.keys, folder.sources, folder.print_file, folder.key_csv, folder.ledger)
        for name in (path.name for path in ours if path.exists()):
            raise InputError(
                f"already holds {name}, but no record; choose another folder, or {_FORCE}", place
            )


def _check_unchanged(
    earlier: Record,
    exam: Exam | None,
    enrolment: Enrolment,
    versions: int,
    example: bool,
    folder: Folder,
) -> None:
    reasons = list(_differences(earlier, exam, enrolment, versions, example))
    if reasons:
        said = f"its papers are already issued, and {'; '.join(reasons)}. Choose another folder, or {_FORCE}"
        raise InputError([Fault(said, Place(str(folder)))])


def _differences(
    earlier: Record, exam: Exam | None, enrolment: Enrolment, versions: int, example: bool
) -> Iterator[str]:
    if exam and (changed := changed_sources(earlier.exam, exam)):
        cures = "stepmark amend corrects a key; to add a student, name this folder in place of the exam"
        yield f"{', '.join(changed)} changed since ({cures})"
    students = enrolment.students if exam is None else enrolment.roster.students
    if bool(students) != bool(earlier.students):
        yield "they were built " + ("without a roster" if students else "with a roster (give it again)")
        return
    if (versions or (0 if students else 1)) != earlier.versions:
        then = f"--versions {earlier.versions}" if earlier.versions else "no versions"
        yield f"they were built with {then}"
    if example != earlier.example:
        yield f"they were built {'with' if earlier.example else 'without'} --example"
    # Otherwise another class's roster, or one with ids of another kind, would double the papers.
    if enrolment.roster.students and not enrolment.known:
        some = listed((student.id for student in earlier.students), 3)
        yield f"none of their students ({some}) is on this roster (to add a student, list the class too)"


def _warnings(papers: Sequence[Paper]) -> list[str]:
    return [
        warning for paper in papers for question in paper.questions for warning in question.variant.warnings
    ]


def typeset_with_progress(
    record: Record,
    papers: Sequence[Paper],
    draft: Draft,
    engine: str | None,
    jobs: int | None,
    progress: Progress,
    *,
    exams: bool,
) -> Typeset:
    """Typeset keys, with or without their papers."""
    done = 0

    def advance(more: int) -> None:
        nonlocal done
        done += more
        progress("Typesetting", done, len(papers))

    advance(0)
    owners = {paper.name: paper.student for paper in record.papers}
    papers = [
        replace(paper, student=owners.get(paper.copy_of)) if paper.copy_of else paper for paper in papers
    ]
    return typeset_papers(
        record,
        papers,
        draft.path,
        engine=engine,
        jobs=jobs,
        exams=exams,
        pile=record.papers,
        progress=advance,
    )
