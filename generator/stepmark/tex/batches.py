"""Many documents to a TeX run, several runs at once, and each run's PDF parted into its documents."""

import io
import math
import os
import shutil
import tempfile
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import accumulate, chain, repeat
from pathlib import Path
from typing import Any

from stepmark.errors import InputError, Place
from stepmark.tex.documents import Document, Setup, portable, source
from stepmark.tex.engines import Engine
from stepmark.tex.runs import Run, write_figure_files
from stepmark.tex.transcript import Made, Overfull, TexError

# Each run pays for starting TeX and drawing the figures, so batches are large; memory sets the upper limit.
SMALLEST_BATCH = 8
LARGEST_BATCH = 300
_FIRST_BATCH = 150
# The last batches to run side by side start one after another, so their sizes fall from 1 to this.
_LAST_SHARE = 0.65
TIME_LIMIT = 120.0

# PDFium must not be entered by two threads at once, and a web server may call us from several.
PDFIUM = threading.RLock()


def processors() -> int:
    """The number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _batches(documents: Iterable[Document], count: int, jobs: int) -> Iterator[list[Document]]:
    """As many batches as keeps every processor busy to the end.

    A large job starts with a smaller batch, so that TeX has work while the first large one is composed.
    """
    remaining = iter(documents)

    def take(size: int) -> list[Document]:
        batch = []
        for document in remaining:
            batch.append(document)
            size -= not document.joined
            if not size:
                break
        return batch

    shares = [1.0] * jobs
    if jobs > 1 and count >= LARGEST_BATCH:
        first = min(_FIRST_BATCH, math.ceil(count / (2 * jobs)))
        yield take(first)
        count -= first
        shares = [1 - (1 - _LAST_SHARE) * n / (jobs - 1) for n in range(jobs)]
    while count > sum(shares) * LARGEST_BATCH:
        shares = [1.0] * jobs + shares
    for share in chain(shares, repeat(1.0)):
        if not (batch := take(max(SMALLEST_BATCH, math.ceil(count * share / sum(shares))))):
            return
        yield batch


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    """Make a file's folder, and name the file in any failure to write it."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield
    except OSError as error:
        raise _unwritable(error, path) from None


def _unwritable(error: OSError, path: Path | str) -> InputError:
    cure = "free some space, or choose another place"
    return InputError(f"cannot be written ({error.strerror}); {cure}", Place(str(path)))


class _Target(io.FileIO):
    """A file that keeps its first error, which would be lost if it were raised inside PDFium's callback."""

    error: OSError | None = None

    def write(self, data: Any, /) -> int:
        left = memoryview(data).cast("B")
        try:
            while left and not self.error:
                left = left[super().write(left) :]
        except OSError as error:
            self.error = error
        return len(data)


def _save(pdf: Any, path: Path) -> None:
    with _writing(path):
        with _Target(path, "w") as file:
            pdf.save(file)
        if file.error:
            raise file.error


def _keep_sources(documents: Sequence[Document], setup: Setup) -> None:
    for document in documents:
        if document.tex is not None:
            with _writing(document.tex):
                document.tex.write_bytes(portable(source([document], setup)).encode())
            write_figure_files([document], document.tex.parent)


class _Binder:
    """Documents joined for printing on both sides. Blank pages give all the same number of sheets.

    Single pages that are not to be `stapled` need no blank backs.
    """

    def __init__(self, pdf: Any, *, stapled: bool = True) -> None:
        self.pdf = pdf
        self.stapled = stapled
        self.counts: list[int] = []

    def save(self, path: Path) -> None:
        sides, size = max(self.counts), self.pdf.get_page_size(0)
        if self.stapled or sides > 1:
            sides += sides % 2
        for number, count in enumerate(self.counts):
            for page in range(count, sides):
                self.pdf.new_page(*size, index=number * sides + page).close()
        _save(self.pdf, path)


def _part(run: Run, counts: list[int], binder_of: Callable[[Document], _Binder | None]) -> None:
    """Write each document's pages to its own file, and add them to its binder if it has one."""
    import pypdfium2

    with PDFIUM, pypdfium2.PdfDocument(run.pdf) as whole:
        if len(counts) != len(run.documents) + 1 or sum(counts) != len(whole) or 0 in counts:
            raise TexError(
                "TeX made pages that belong to no document, so they cannot be dealt out safely; "
                "take whatever adds or holds back pages out of the preamble"
            )
        bound: dict[_Binder, list[int]] = {}
        for document, count, end in zip(run.documents, counts, accumulate(counts), strict=False):
            pages = list(range(end - count, end))
            if not document.joined:
                with pypdfium2.PdfDocument.new() as single:
                    single.import_pages(whole, pages)
                    _save(single, document.pdf)
            if binder := binder_of(document):
                bound.setdefault(binder, []).extend(pages)
                binder.counts.append(count)
        for binder, pages in bound.items():
            # In one call, so that the fonts and figures that these pages share are copied once.
            binder.pdf.import_pages(whole, pages)


def bind(files: Sequence[Path], target: Path) -> None:
    """Join PDF files, giving each the same number of sheets."""
    import pypdfium2

    with PDFIUM, pypdfium2.PdfDocument.new() as joined:
        binder = _Binder(joined)
        for file in files:
            try:
                pdf = pypdfium2.PdfDocument(file.read_bytes())
            except (OSError, pypdfium2.PdfiumError):
                cure = "put it back, or build into another folder"
                raise InputError(f"is missing or damaged; {cure}", Place(str(file))) from None
            with pdf:
                joined.import_pages(pdf)
                binder.counts.append(len(pdf))
        binder.save(target)


def compile_documents(
    documents: Iterable[Document],
    count: int,
    setup: Setup,
    engine: Engine,
    *,
    jobs: int | None = None,
    print_file: Path | None = None,
    progress: Callable[[int], None] | None = None,
    made: Callable[[Document, Made], None] | None = None,
    time_limit: float = TIME_LIMIT,
) -> tuple[Overfull, ...]:
    """Make the PDF of each of `count` documents, and return what did not fit, once for each place.

    Documents are taken a batch at a time, so pass a generator. Files are written as they are ready: for all
    or nothing, aim them at a draft folder. `print_file` gets the bound documents in order, all with the same
    number of sheets. `progress` is told how many more documents are done, and `made` how each came out.
    """
    import pypdfium2

    jobs = max(1, jobs or processors())
    running: deque[Run] = deque()
    found: dict[str, Overfull] = {}
    binders: dict[Path, _Binder] = {}

    def binder_of(document: Document) -> _Binder | None:
        path = document.pdf if document.joined else print_file if document.bound else None
        if path and path not in binders:
            pdf = stack.enter_context(pypdfium2.PdfDocument.new())
            binders[path] = _Binder(pdf, stapled=not document.joined)
        return binders[path] if path else None

    def tick() -> None:
        done = sum(run.advance() for run in running)
        if done and progress is not None:
            progress(done)

    def stop_all() -> None:
        for run in running:
            run.stop()

    def wait_for_oldest() -> Run:
        running[0].wait(tick)
        return running.popleft()

    def collect(run: Run) -> None:
        outcomes, too_wide = run.outcome()
        _part(run, [outcome.pages for outcome in outcomes], binder_of)
        if made is not None:
            for document, outcome in zip(run.documents, outcomes, strict=False):
                made(document, outcome)
        for line in too_wide:
            found.setdefault(line.where, line)
        shutil.rmtree(run.folder)

    try:
        with ExitStack() as stack:
            scratch = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="stepmark-")))
            stack.callback(stop_all)
            # Our share of the work is done while TeX runs, so the next batch is ready in time.
            for number, batch in enumerate(_batches(documents, count, jobs)):
                run = Run(batch, setup, engine, scratch / str(number))
                finished = wait_for_oldest() if len(running) == jobs else None
                running.append(run)
                run.start(time_limit)
                _keep_sources(batch, setup)
                if finished is not None:
                    collect(finished)
            while running:
                collect(wait_for_oldest())
            for path, binder in binders.items():
                with PDFIUM:
                    binder.save(path)
    except OSError as error:
        raise _unwritable(error, error.filename or tempfile.gettempdir()) from None
    return tuple(found.values())
