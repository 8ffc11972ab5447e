"""Takes scans into an exam folder: examines their pages on every core, and stores them as it goes."""

import pickle
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby
from pathlib import Path

from stepmark.errors import Fault, InputError, Place
from stepmark.exam.model import Record
from stepmark.folder import Folder
from stepmark.ledger import ClassMarks, changing, read_ledger
from stepmark.outputs.scan_tables import write_scan_tables
from stepmark.processes import in_parallel
from stepmark.progress import Progress, silent
from stepmark.scanning.examining import Issued, examine_pages
from stepmark.scanning.intake import Batch, Scan, draft_copy, gather
from stepmark.scanning.model import Finding, Page, Sight
from stepmark.tex import processors

_STORE_SECONDS = 5.0  # at most so much work is done again after a kill
_ONE_PROCESS_UP_TO = 16  # pages, which take less time than starting workers does


@dataclass(frozen=True)
class Scanned:
    """The class once the scans are in, with the number of pages that were new and that were not."""

    class_marks: ClassMarks
    new: int
    known: int
    refused: tuple[Fault, ...]


def scan(
    folder: Path | str | Folder,
    files: Iterable[Path | str] = (),
    *,
    jobs: int | None = None,
    progress: Progress = silent,
) -> Scanned:
    """Take in PDFs, TIFFs, JPEGs, PNGs and folders of them. A file that is refused does not stop the rest."""
    folder, paths = Folder(folder), [Path(path) for path in files]
    with folder.changing() as scratch:
        record = folder.open()
        issued, kept = _issued(record, folder), {page.id: page for page in read_ledger(folder, record).pages}
        batch = gather(paths, folder)
        if not (batch.scans or (kept and not paths)):
            cure = "name the scanner's PDF, TIFF, JPEG or PNG files after the folder"
            raise InputError(batch.refused or [Fault(f"nothing has been scanned yet; {cure}")])
        intake = _Intake(folder, record, batch, kept)
        wanted = intake.wanted()
        scratch.write(scratch.issued_pickle, pickle.dumps(issued))
        for work, found in _examined(wanted, scratch.issued_pickle, jobs, progress):
            intake.add(*work, found)
        intake.store()
        known = sum(each.count for each in batch.scans) - len(wanted)
        if paths and not (intake.stored or (known and kept)):
            raise InputError([*batch.refused, *intake.refused])
        class_marks = write_scan_tables(folder)
    return Scanned(class_marks, intake.stored, known, (*batch.refused, *intake.refused))


def _issued(record: Record, folder: Folder) -> Issued:
    printed = [paper.printed for paper in record.papers if paper.printed and paper.printed.code]
    if not printed:
        why = "by an earlier stepmark" if record.exam.codes else "with codes: false"
        raise InputError(
            f"its papers have no codes, since they were built {why}, so their scans cannot be sorted; "
            "mark them from paper with stepmark mark, or build afresh if they are not yet printed",
            Place(str(folder)),
        )
    return Issued(record.exam.paper, {(each.build, each.code): each for each in printed})


_Work = tuple[Scan, int]


def _examined(
    wanted: Sequence[_Work], issued: Path, jobs: int | None, progress: Progress
) -> Iterator[tuple[_Work, Finding | str]]:
    processes = jobs or (processors() if len(wanted) > _ONE_PROCESS_UP_TO else 1)
    # Each job opens its files afresh, which takes longer the more pages they have.
    size = min(max(len(wanted) // (40 * processes), 4), 64)
    shares = [wanted[n : n + size] for n in range(0, len(wanted), size)]
    by_file = ([(s.path, [n for _, n in some]) for s, some in groupby(x, lambda w: w[0])] for x in shares)
    done = 0
    progress("Reading pages", done, len(wanted))
    results = in_parallel([partial(examine_pages, issued, work) for work in by_file], processes)
    for found, share in zip(results, shares, strict=True):
        yield from zip(share, found, strict=True)
        progress("Reading pages", done := done + len(share), len(wanted))


@dataclass
class _Intake:
    """The pages of a batch on their way into the ledger, each file's own copy going with its first."""

    folder: Folder
    record: Record
    batch: Batch
    kept: Mapping[str, Page]
    stored: int = 0
    refused: list[Fault] = field(default_factory=list)
    _waiting: dict[Scan, list[tuple[int, Finding | str]]] = field(default_factory=dict)
    _since: float = field(default_factory=time.monotonic)

    def __post_init__(self) -> None:
        # A file that was cut off keeps its place in the pile.
        begun = {scan: self.kept.get(scan.page_id(1)) for scan in self.batch.scans}
        batch = self.batch.id
        self._places = {
            scan: (first.batch, first.position) if first else (batch, position)
            for position, (scan, first) in enumerate(begun.items())
        }

    def wanted(self) -> list[_Work]:
        every = ((scan, number) for scan in self.batch.scans for number in range(1, scan.count + 1))
        new = dict[str, _Work]()
        for scan, number in every:
            if scan.page_id(number) not in self.kept:
                new.setdefault(scan.page_id(number), (scan, number))
        return list(new.values())

    def add(self, scan: Scan, number: int, found: Finding | str) -> None:
        pages = self._waiting.setdefault(scan, [])
        pages.append((number, found))
        if isinstance(found, str) and len(pages) == scan.count and all(isinstance(f, str) for _, f in pages):
            del self._waiting[scan]
            self.refused.append(Fault(found, Place(scan.name)))
        elif not isinstance(found, str) and time.monotonic() > self._since + _STORE_SECONDS:
            self.store()

    def store(self) -> None:
        """Store what is waiting, and make good any copy of a file that has gone from the folder."""
        waiting, self._waiting, pages = self._waiting, {}, list[Page]()
        again = () if self.stored else (scan for scan in self.batch.scans if scan.page_id(1) in self.kept)
        with self.folder.changing("scans") as draft:
            for scan in dict.fromkeys([*waiting, *again]):
                if draft.latest(self.folder.scan_file(scan.stored)).is_file() or draft_copy(scan, draft):
                    pages += [self._page(scan, *each) for each in waiting.get(scan, ())]
                else:
                    cure = "name it again when the scanner has finished with it"
                    self.refused.append(Fault(f"changed while it was read; {cure}", Place(scan.name)))
            draft.publish()
        # A kill here leaves files with no pages, which the next run uses; never pages with no file.
        if pages:
            with changing(self.folder, self.record) as ledger:
                ledger.keep_pages(pages)
        self.stored, self._since = self.stored + len(pages), time.monotonic()

    def _page(self, scan: Scan, number: int, found: Finding | str) -> Page:
        if isinstance(found, str):
            self.refused.append(Fault(f"page {number} {found}", Place(scan.name)))
            found = Finding(Sight.DAMAGED)
        return Page(
            scan.page_id(number), scan.name, scan.stored, number, scan.count, *self._places[scan], found
        )
