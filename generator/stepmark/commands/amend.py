"""Corrects the keys of an exam that has been sat, from the givens that were printed."""

from dataclasses import dataclass
from pathlib import Path

from stepmark.commands.build import typeset_with_progress
from stepmark.errors import InputError, Place
from stepmark.exam.load import load_exam
from stepmark.exam.model import Record
from stepmark.exam.record import record_bytes
from stepmark.exam.revising import changed_sources, revised
from stepmark.folder import Folder
from stepmark.ledger import bring_up_to_date
from stepmark.outputs.entry_sheets import long_form
from stepmark.problem.loading.library import RULES
from stepmark.progress import Progress, silent


@dataclass(frozen=True)
class Amended:
    """What an amendment did. With nothing `changed`, it wrote nothing."""

    revision: int
    changed: tuple[str, ...]
    notices: tuple[str, ...]


def amend(
    folder: str | Path | Folder,
    exam: str | Path | None = None,
    *,
    bank: bool = False,
    engine: str | None = None,
    jobs: int | None = None,
    progress: Progress = silent,
) -> Amended:
    """Rewrite a folder's keys and record from the exam's files as they are now. No paper is touched.

    The bank's files stay as they were recorded, unless `bank` asks for those of this version.
    """
    folder = Folder(folder)
    with folder.changing() as draft:
        record = folder.open()
        recorded = {key: data for key, data in record.exam.sources.items() if not bank or key == RULES}
        corrected = load_exam(exam or _origin(record, folder.path), recorded)
        changed = changed_sources(record.exam, corrected)
        if not changed:
            return Amended(record.revision, (), ())
        printed = (folder.open_revision(1) or record).exam
        amended, notices = revised(record, corrected, printed)
        keys = typeset_with_progress(amended, amended.papers, draft, engine, jobs, progress, exams=False)
        notices += keys.warnings
        draft.write(draft.revision(record.revision), folder.record.read_bytes())
        draft.write(draft.key_csv, long_form(amended, filled=True))
        draft.write(draft.record, record_bytes(amended))
        # An older ledger is read by the rubrics that it was last used with.
        bring_up_to_date(folder, record)
        draft.publish()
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
