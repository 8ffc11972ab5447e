"""Reads the handwritten numbers on the pages that are taken in, and stores the readings as it goes."""

import hashlib
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from stepmark.exam.printed import AreaKind
from stepmark.folder import Folder
from stepmark.handwriting import DEFAULT_MODEL, NoReader, Reading, find_model, model_digest
from stepmark.handwriting.pages import Sheet, Wanted, read_sheets, recogniser_in
from stepmark.ledger import ClassMarks, changing, read_ledger
from stepmark.ledger.model import KeptReading
from stepmark.ledger.readings import AUDITED, number_boxes
from stepmark.outputs.scan_tables import write_scan_tables
from stepmark.processes import in_parallel
from stepmark.progress import Progress, silent
from stepmark.scanning.model import Ink

_STORE_SECONDS = 10.0  # at most so much work is done again after a kill
_ONE_PROCESS_UP_TO = 200  # boxes, which take less time than starting workers does
_SHARE = 6  # pages to a job


@dataclass(frozen=True)
class Read:
    """The class once its numbers are read. `trouble` says why none were read, or why some were not."""

    class_marks: ClassMarks
    new: int
    trouble: str


def read_numbers(
    folder: Path | str | Folder,
    class_marks: ClassMarks,
    *,
    model: str | None = None,
    jobs: int | None = None,
    progress: Progress = silent,
    say: Callable[[str], None] = print,
) -> Read:
    """Read the boxes that have no reading yet, and those that a model other than one named here has read."""
    folder, new, trouble = Folder(folder), 0, ""
    try:
        if model or next(_sheets(folder, class_marks, ""), None):
            place = find_model(model or DEFAULT_MODEL, say)
            recogniser_in(place, digest := model_digest(place))
            sheets = list(_sheets(folder, class_marks, digest if model else ""))
            read = partial(read_sheets, place, digest, decimal=class_marks.record.exam.decimal)
            new = _store(folder, _readings(sheets, read, digest, jobs, progress))
            if lost := sum(len(sheet.boxes) for sheet in sheets) - new:
                cure = "name the scanner's files again to put it right"
                trouble = f"{lost:,} boxes were not read: a file in {folder.scan_files} is lost; {cure}"
    except NoReader as why:
        trouble = f"No handwriting was read: {why}"
    return Read(write_scan_tables(folder) if new else class_marks, new, trouble)


def _sheets(folder: Folder, class_marks: ClassMarks, digest: str) -> Iterator[Sheet]:
    """The pages with boxes to read, in the order of the files. Given a model, those that it has not read."""
    for page in class_marks.scans.pile.pages.values():
        _, paper, number, copy = class_marks.scans.pile.standings[page.id]
        if not (paper and copy and copy.pages.get(number) is page):
            continue
        units = {q.label(item): item.step.unit for q in paper.questions for item in q.task.items}
        boxes = tuple(
            Wanted(area, look, units[area.label])
            for area, look in copy.looks(number).items()
            if area.kind is AreaKind.NUMBER and area.label in units and look.ink is not Ink.EMPTY
            if not (kept := class_marks.readings.get((page.id, area.label))) or digest not in ("", kept.model)
        )
        if boxes:
            yield Sheet(page, folder.scan_file(page.stored), folder.paper(paper.stem), boxes)


def _readings(
    sheets: list[Sheet],
    read: Callable[[list[Sheet]], list[list[Reading]]],
    digest: str,
    jobs: int | None,
    progress: Progress,
) -> Iterator[KeptReading]:
    shares = [sheets[n : n + _SHARE] for n in range(0, len(sheets), _SHARE)]
    done, count = 0, sum(len(sheet.boxes) for sheet in sheets)
    progress("Reading numbers", done, count)
    results = in_parallel([partial(read, s) for s in shares], jobs if count > _ONE_PROCESS_UP_TO else 1)
    for found, share in zip(results, shares, strict=True):
        for sheet, readings in zip(share, found, strict=True):
            for box, each in zip(sheet.boxes, readings, strict=False):
                place = sheet.page.id, box.area.label
                yield KeptReading(*place, each.text, each.confidence, each.doubt, digest, other=each.other)
            progress("Reading numbers", done := done + len(sheet.boxes), count)


def _store(folder: Folder, readings: Iterator[KeptReading]) -> int:
    stored = 0
    for first in readings:
        batch, until = [first], time.monotonic() + _STORE_SECONDS
        while time.monotonic() < until and (reading := next(readings, None)):
            batch.append(reading)
        # The record is opened afresh, since a student may have been added meanwhile.
        with changing(folder, folder.open()) as ledger:
            ledger.keep_readings(batch)
        stored += len(batch)
    return stored


def trust_readings(folder: Path | str | Folder, *, trusted: bool) -> ClassMarks:
    """Let the confident readings count wherever they earn full credit, and draw the audit; or let none."""
    folder = Folder(folder)
    record = folder.open()
    contents = read_ledger(folder, record)
    kept = contents.readings
    changed = {
        key: r._replace(trusted=trusted) for key, r in kept.items() if not r.doubt and r.trusted != trusted
    }
    if not changed:
        return ClassMarks(record, contents)
    if trusted:
        class_marks = ClassMarks(record, replace(contents, readings={**kept, **changed}))
        counting = {
            each.reading[:2] for each in number_boxes(class_marks) if each.reading and each.by == "reader"
        }
        # The rest are drawn from too, since a reading may gain its credit once an earlier one is confirmed.
        for some in (changed.keys() & counting, changed.keys() - counting):
            for n, key in enumerate(
                sorted(some, key=lambda key: hashlib.sha256(repr(key).encode()).digest())
            ):
                changed[key] = changed[key]._replace(audit=n % AUDITED == 0)
    with changing(folder, record) as ledger:
        ledger.keep_readings(changed.values())
    return write_scan_tables(folder)
