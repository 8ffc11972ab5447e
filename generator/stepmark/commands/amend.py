"""Corrects the keys of an exam that has been sat, from the givens that were printed."""

from dataclasses import dataclass
from pathlib import Path

from stepmark.commands.build import typeset_with_progress
from stepmark.commands.drafts import draft_for, merge
from stepmark.commands.folders import open_record
from stepmark.errors import InputError, Place
from stepmark.exam.load import load_exam
from stepmark.exam.model import Record
from stepmark.exam.record import RECORD, read_record, record_bytes
from stepmark.exam.revising import changed_sources, revised
from stepmark.outputs.entry_sheets import KEY_CSV, long_form
from stepmark.progress import Progress, silent


@dataclass(frozen=True)
class Amended:
    """What an amendment did. With nothing `changed`, it wrote nothing."""

    revision: int
    changed: tuple[str, ...]
    notices: tuple[str, ...]


def _kept(revision: int) -> str:
    return f"revisions/record-{revision}.json"


def amend(
    folder: str | Path,
    exam: str | Path | None = None,
    *,
    engine: str | None = None,
    jobs: int | None = None,
    progress: Progress = silent,
) -> Amended:
    """Rewrite a folder's keys and record from the exam's files as they are now. No paper is touched."""
    folder = Path(folder)
    record = open_record(folder)
    corrected = load_exam(exam or _origin(record, folder))
    changed = changed_sources(record.exam, corrected)
    if not changed:
        return Amended(record.revision, (), ())
    printed = read_record(folder, _kept(1)).exam if (folder / _kept(1)).is_file() else record.exam
    amended, notices = revised(record, corrected, printed)
    with draft_for(folder) as draft:
        notices += typeset_with_progress(amended, amended.papers, draft, engine, jobs, progress, exams=False)
        (draft / _kept(record.revision)).parent.mkdir()
        (draft / _kept(record.revision)).write_bytes((folder / RECORD).read_bytes())
        (draft / KEY_CSV).write_bytes(long_form(amended, filled=True))
        (draft / RECORD).write_bytes(record_bytes(amended))
        merge(draft, folder)
    return Amended(amended.revision, tuple(changed), tuple(notices))


def _origin(record: Record, folder: Path) -> str | Path:
    if len(record.origin) == 1:
        return record.origin[0]
    for path in ((folder / each).resolve() for each in record.origin):
        if path.is_file():
            return path
    raise InputError(
        "the exam file that it was built from has moved; name it with --exam", Place(str(folder))
    )
