"""The spreadsheets that say where each scanned page went, which pages are missing, and what was read."""

from stepmark.classfiles import csv_bytes
from stepmark.folder import Draft, Folder
from stepmark.ledger import ClassMarks, read_ledger
from stepmark.ledger.readings import number_boxes
from stepmark.outputs.results import Row
from stepmark.scanning.model import Copy
from stepmark.scanning.sorting import Pile, own_copy


def _number(copy: Copy | None) -> int | None:
    """A named paper is one of a kind, and a doubtful group is not yet a copy."""
    return copy.number if copy and copy.number and copy.id != own_copy(copy.paper) else None


def pages_csv(pile: Pile) -> bytes:
    rows: list[Row] = [["file", "page", "paper", "paper_page", "state", "copy"]]
    for page in pile.pages.values():
        state, paper, number, copy = pile.standings[page.id]
        rows.append(
            [
                page.file,
                page.number,
                paper.name if paper else None,
                number or None,
                state.value,
                _number(copy),
            ]
        )
    return csv_bytes(rows)


def missing_csv(pile: Pile) -> bytes:
    rows: list[Row] = [["paper", "paper_page", "copy"]]
    rows += [[copy.paper.name, n, _number(copy)] for copy in pile.copies.values() for n in copy.missing]
    return csv_bytes(rows)


def readings_csv(class_marks: ClassMarks) -> bytes:
    rows: list[Row] = [["paper", "problem", "item", "text", "confidence", "state", "copy"]]
    rows[0] += ["entered_by", "read_as", "doubt"]
    for each in number_boxes(class_marks):
        copy, area, reading = each.box.copy, each.box.areas[0], each.reading
        rows.append(
            [
                *(copy.paper.name, area.problem, area.item, each.text, reading and reading.confidence),
                *(each.stage.value, _number(copy), each.by),
                *((reading.text, reading.doubt) if reading else ("", "")),
            ]
        )
    return csv_bytes(rows)


def draft_scan_tables(class_marks: ClassMarks, folder: Folder, draft: Draft) -> None:
    """Draft those that would change."""
    pile = class_marks.scans.pile
    if not pile.pages:
        return
    for path, data in (
        (folder.scanned_pages, pages_csv(pile)),
        (folder.missing_pages, missing_csv(pile)),
        (folder.readings, readings_csv(class_marks)),
    ):
        if not (path.is_file() and path.read_bytes() == data):
            draft.write(draft.counterpart(path, folder), data)


def write_scan_tables(folder: Folder) -> ClassMarks:
    """Make them afresh from the ledger, and return the class that they tell of."""
    with folder.changing("scans") as draft:
        record = folder.open()
        class_marks = ClassMarks(record, read_ledger(folder, record))
        draft_scan_tables(class_marks, folder, draft)
        draft.publish()
    return class_marks
