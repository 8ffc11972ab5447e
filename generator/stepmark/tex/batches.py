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
from itertools import accumulate, islice
from pathlib import Path
from typing import Any

from stepmark.errors import InputError, Place
from stepmark.tex.documents import Document, Setup, source
from stepmark.tex.engines import Engine
from stepmark.tex.runs import Run, write_figure_files
from stepmark.tex.transcript import Overfull, TexError

# Each run pays for starting TeX and drawing the figures, so batches are large; memory sets the upper limit.
SMALLEST_BATCH = 8
LARGEST_BATCH = 300
_FIRST_BATCH = 40
TIME_LIMIT = 120.0

# PDFium must not be entered by two threads at once, and a web server may call us from several.
PDFIUM = threading.RLock()


def processors() -> int:
    """The number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _batches(documents: Iterable[Document], count: int, jobs: int) -> Iterator[list[Document]]:
    """Batches of one size, as many as keeps every processor busy to the end.

    A large job starts with a small batch, so that TeX has work while the first large one is composed.
    """
    remaining = iter(documents)
    if jobs > 1 and count >= LARGEST_BATCH:
        yield list(islice(remaining, _FIRST_BATCH))
        count -= _FIRST_BATCH
    rounds = max(1, math.ceil(count / (jobs * LARGEST_BATCH)))
    size = max(SMALLEST_BATCH, math.ceil(count / (jobs * rounds)))
    while batch := list(islice(remaining, size)):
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
                document.tex.write_bytes(source([document], setup).encode())
            write_figure_files([document], document.tex.parent)


def _part(run: Run, counts: list[int], binder: Any) -> None:
    """Write each document's pages to its own file, and add the bound ones to the binder."""
    import pypdfium2

    with PDFIUM, pypdfium2.PdfDocument(run.pdf) as whole:
        if len(counts) != len(run.documents) + 1 or sum(counts) != len(whole) or 0 in counts:
            raise TexError(
                "TeX made pages that belong to no document, so they cannot be dealt out safely; "
                "take whatever adds or holds back pages out of the preamble"
            )
        bound: list[int] = []
        for document, count, end in zip(run.documents, counts, accumulate(counts), strict=False):
            pages = list(range(end - count, end))
            with pypdfium2.PdfDocument.new() as single:
                single.import_pages(whole, pages)
                _save(single, document.pdf)
            if document.bound:
                bound += pages + [len(whole) - 1] * (count % 2)
        if binder is not None and bound:
            # In one call, so that the fonts and figures that these pages share are copied once.
            binder.import_pages(whole, bound)


def bind(files: Sequence[Path], target: Path) -> None:
    """Join PDF files, each starting on a fresh sheet."""
    import pypdfium2

    with PDFIUM, pypdfium2.PdfDocument.new() as binder:
        for file in files:
            try:
                pdf = pypdfium2.PdfDocument(file.read_bytes())
            except (OSError, pypdfium2.PdfiumError):
                cure = "put it back, or build into another folder"
                raise InputError(f"is missing or damaged; {cure}", Place(str(file))) from None
            with pdf:
                binder.import_pages(pdf)
                if len(pdf) % 2:
                    binder.new_page(*pdf.get_page_size(0))
        _save(binder, target)


def compile_documents(
    documents: Iterable[Document],
    count: int,
    setup: Setup,
    engine: Engine,
    *,
    jobs: int | None = None,
    print_file: Path | None = None,
    progress: Callable[[int], None] | None = None,
    time_limit: float = TIME_LIMIT,
) -> tuple[Overfull, ...]:
    """Make the PDF of each of `count` documents, and return what did not fit, once for each place.

    Documents are taken a batch at a time, so pass a generator. Files are written as they are ready: for all
    or nothing, aim them at a draft folder. `print_file` gets the bound documents in order, each starting on
    a fresh sheet. `progress` is told how many more documents are done.
    """
    import pypdfium2

    jobs = max(1, jobs or processors())
    running: deque[Run] = deque()
    found: dict[str, Overfull] = {}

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
        counts, too_wide = run.outcome()
        _part(run, counts, binder)
        for line in too_wide:
            found.setdefault(line.where, line)
        shutil.rmtree(run.folder)

    try:
        with ExitStack() as stack:
            scratch = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="stepmark-")))
            stack.callback(stop_all)
            binder = stack.enter_context(pypdfium2.PdfDocument.new()) if print_file else None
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
            if print_file and binder is not None and len(binder):
                with PDFIUM:
                    _save(binder, print_file)
    except OSError as error:
        raise _unwritable(error, error.filename or tempfile.gettempdir()) from None
    return tuple(found.values())
