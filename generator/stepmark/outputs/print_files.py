"""The file to print and the list of its boxes, made from the papers as they were issued."""

from contextlib import suppress
from pathlib import Path

from stepmark.classfiles import csv_bytes
from stepmark.exam.model import Record
from stepmark.exam.print_order import print_order
from stepmark.folder import Draft, Folder
from stepmark.tex import bind
from stepmark.tex.batches import PDFIUM


def draft_print_files(record: Record, folder: Folder, draft: Draft, *, same_papers: bool) -> None:
    """Bind every paper of the record, whether it is in the folder or still in the draft.

    Those with extra time or large print have a file of their own. With the `same_papers` as before, a file
    that is whole stays as it is.
    """
    for apart in (False, True):
        target, kept = (each.print_apart if apart else each.print_file for each in (draft, folder))
        if papers := [paper for paper in print_order(record.papers) if paper.apart is apart]:
            bind([draft.latest(folder.paper(paper.stem)) for paper in papers], target)
            if same_papers and _pages(kept) == _pages(target):
                target.unlink()
        else:
            target.unlink(missing_ok=True)
            draft.remove([kept])


def _pages(path: Path) -> int:
    """None are counted in a file that is missing or damaged."""
    import pypdfium2

    with suppress(OSError, pypdfium2.PdfiumError), PDFIUM, pypdfium2.PdfDocument(path) as pdf:
        return len(pdf)
    return 0


def boxes_csv(record: Record) -> bytes:
    """Where each answer is written. A choice has a row for each of its options."""
    head = ("paper", "problem", "item", "kind", "page", "x", "y", "width", "height", "option")
    rows = (
        (paper.stem, area.problem, area.item, area.kind.value, area.page, *area.rect, area.option)
        for paper in record.papers
        if paper.printed
        for area in paper.printed.answers
    )
    return csv_bytes([head, *rows])
