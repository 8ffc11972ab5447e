"""Typesets one paper and its key while a problem is being written: once, or after every change."""

import os
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from stepmark.commands.listing import find_exams, is_exam_file
from stepmark.errors import InputError, Place
from stepmark.exam.deal import deal
from stepmark.exam.load import exam_of, load_exam
from stepmark.exam.model import Exam
from stepmark.files import write_together
from stepmark.problem.loading.library import Library, Sources, locate_problem
from stepmark.tex import Setup, choose_engine
from stepmark.typeset import typeset_papers

FOLDER = Path("out", "preview")
_POLL_SECONDS = 0.3
_READ = (".yaml", ".yml", ".csv", ".tikz", ".pdf", ".png", ".jpg", ".jpeg")


@dataclass(frozen=True)
class Previewed:
    """The two PDF files, and what the author should know of them."""

    paper: Path
    key: Path
    notices: tuple[str, ...]


@dataclass(frozen=True)
class _Subject:
    """A problem or an exam: its name, how to load it, and the files and folders that it may be read from."""

    name: str
    load: Callable[[], Exam]
    places: tuple[Path, ...]


def preview(
    problem: str, folder: Path = FOLDER, *, seed: str | None = None, engine: str | None = None
) -> Previewed:
    """Typeset the worked example of a problem or of a whole exam; or with a seed, its version A."""
    subject = _subject(problem, folder)
    return _typeset(subject.load(), subject.name, folder, seed, engine)


def watch(
    problem: str,
    folder: Path = FOLDER,
    *,
    seed: str | None = None,
    engine: str | None = None,
    pause: Callable[[float], None] = time.sleep,
) -> Iterator[Previewed | InputError]:
    """A preview now and after each change, for ever. A fault is yielded, and the last good files are kept."""
    subject = _subject(problem, folder)
    if engine is not None:
        # No edit can mend a wrong --engine, so it ends the watch at once.
        choose_engine(engine, Setup())
    shown: Sources | None = None
    while True:
        # Taken first, so that an edit made while TeX runs is not missed.
        seen = _stamps(subject.places)
        try:
            exam = subject.load()
            if exam.sources != shown:
                made = _typeset(exam, subject.name, folder, seed, engine)
                shown = exam.sources
                yield made
        except InputError as error:
            shown = None
            yield error
        # An editor may save in several steps, so wait until the files have changed and then held still.
        last = seen
        while True:
            pause(_POLL_SECONDS)
            now = _stamps(subject.places)
            if now == last != seen:
                break
            last = now


def _subject(name: str, folder: Path) -> _Subject:
    if folder.exists() and not folder.is_dir():
        raise InputError("is a file; name a folder with -o", Place(str(folder)))
    if name not in Library.around().problems():
        exams = find_exams()
        path = Path(name) if is_exam_file(Path(name)) else exams.get(name) or exams.get(f"{name}.yaml")
        if path:
            # The file may lie beside its templates folder, or in templates/exams.
            beside = path.absolute().parent
            library = Library.around(beside, *([beside.parent.parent] if beside.name == "exams" else []))
            return _Subject(path.stem, lambda: load_exam(name), _places(path, library.folders))
    problem, library = locate_problem(name)
    library.need("problem", "templates", problem, ".yaml")
    return _Subject(Path(problem).name, lambda: exam_of(name), _places(Path(name), library.folders))


def _places(file: Path, folders: tuple[Path, ...]) -> tuple[Path, ...]:
    """Whole folders are watched, because a rubric or a missing figure may yet be added to them."""
    return (file, *(folder / kind for folder in folders for kind in ("templates", "rubrics")))


def _stamps(places: tuple[Path, ...]) -> dict[Path, tuple[int, int, int]]:
    file, *folders = places
    inside = (Path(root, name) for folder in folders for root, _, names in os.walk(folder) for name in names)
    stamps = {}
    for path in (file, *inside):
        if path.suffix.lower() in _READ and not path.name.startswith("."):
            with suppress(OSError):
                status = path.stat()
                stamps[path] = status.st_mtime_ns, status.st_size, status.st_ino
    return stamps


def _typeset(exam: Exam, name: str, folder: Path, seed: str | None, engine: str | None) -> Previewed:
    record = deal(exam, example=seed is None, seed=seed or "0")
    (paper,) = record.papers
    targets = {"exams": folder / f"{name}-paper.pdf", "keys": folder / f"{name}-key.pdf"}
    with tempfile.TemporaryDirectory(prefix="stepmark-") as scratch:
        result = typeset_papers(record, record.papers, Path(scratch), engine=engine, jobs=1)
        write_together(
            {path: Path(scratch, kind, f"{paper.stem}.pdf").read_bytes() for kind, path in targets.items()}
        )
    warnings = (warning for question in paper.questions for warning in question.variant.warnings)
    notices = (*exam.notices, *warnings, *result.notices, *map(str, result.overfull))
    return Previewed(targets["exams"], targets["keys"], tuple(dict.fromkeys(notices)))
