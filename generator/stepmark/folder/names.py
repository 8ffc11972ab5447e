"""The name of every file in an exam folder. No other code joins a path to one."""

import os
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from stepmark.exam.record import RECORD

_ROSTER_COPY = "roster-issued"
# Begins the names of locks and drafts, which are there only while a command runs, or after it was killed.
WORKING = ".stepmark-"


class _Name:
    """An attribute that is a path inside the folder."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __get__(self, names: "Names", _: object = None) -> Path:
        return names.path / self.name


class Names:
    """Where each file belongs: in an exam folder, or in a draft of one."""

    record = _Name(RECORD)
    revisions = _Name("revisions")
    ledger = _Name("marks.sqlite")

    papers = _Name("exams")
    keys = _Name("keys")
    sources = _Name("tex")
    print_file = _Name("print.pdf")
    print_apart = _Name("print-apart.pdf")
    sign_in = _Name("sign-in.pdf")
    data_sheet = _Name("data-sheet.pdf")
    boxes = _Name("boxes.csv")
    marking_key = _Name("marking-key.pdf")
    full_key = _Name("full-key.pdf")
    key_csv = _Name("key.csv")
    blank_csv = _Name("answers-blank.csv")
    blank_xlsx = _Name("answers-blank.xlsx")

    grades = _Name("grades.csv")
    marks = _Name("marks.csv")
    changes = _Name("changes.csv")
    kept_changes = _Name("changes")
    report = _Name("report.html")
    log = _Name("stepmark.log")
    feedback = _Name("feedback")
    feedback_index = _Name("feedback/.sheets.json")

    scans = _Name("scans")
    scan_files = _Name("scans/files")
    scanned_pages = _Name("scans/pages.csv")
    missing_pages = _Name("scans/missing.csv")
    readings = _Name("scans/readings.csv")

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)

    def __fspath__(self) -> str:
        return str(self.path)

    def __str__(self) -> str:
        return str(self.path)

    def paper(self, stem: str) -> Path:
        return self.papers / f"{stem}.pdf"

    def key(self, stem: str) -> Path:
        return self.keys / f"{stem}.pdf"

    def source_of(self, pdf: Path) -> Path:
        """Where the TeX of one of this folder's PDF files is kept."""
        return self.sources / pdf.relative_to(self.path).with_suffix(".tex")

    def revision(self, number: int) -> Path:
        """The record as it was before it was amended."""
        return self.revisions / f"record-{number}.json"

    def ledger_copies(self, format_: int) -> Iterator[Path]:
        """Names for the ledger as it was before it was migrated from this format."""
        name = f"{self.ledger.name}.format-{format_}"
        yield self.path / name
        yield from (self.path / f"{name}-{n}" for n in count(2))

    def run_changes(self, number: int) -> Path:
        """What one run of grade changed."""
        return self.kept_changes / f"run-{number}.csv"

    def feedback_file(self, name: str) -> Path:
        return self.feedback / name

    def feedback_files(self) -> list[Path]:
        return sorted(self.feedback.glob("*.pdf"))

    def scan_file(self, name: str) -> Path:
        """The folder's own copy of a file of scans."""
        return self.scan_files / Path(name).name

    @property
    def issued_pickle(self) -> Path:
        """What scan tells its workers. It is only ever in a draft."""
        return self.path / "issued.pickle"

    def is_dropped_scan(self, path: Path) -> bool:
        """Whether this is the scans' folder, or something that the user has put there."""
        path, ours = path.resolve(), (self.scan_files, self.scanned_pages, self.missing_pages, self.readings)
        return path.is_relative_to(self.scans.resolve()) and all(path != each.resolve() for each in ours)

    def roster_copy(self, suffix: str) -> Path:
        return self.path / f"{_ROSTER_COPY}{suffix.lower() or '.csv'}"

    def roster_copies(self) -> list[Path]:
        """The copy of the roster that `build` was last given, under whatever suffix it has."""
        return sorted(path for path in self.path.glob(f"{_ROSTER_COPY}.*") if path.is_file())

    def quiz(self, platform: str, suffix: str) -> Path:
        return self.path / f"{platform}{suffix}"

    @property
    def sample_answers(self) -> Path:
        """The demo's answer file. It is the user's to edit, and so is not among the names that we own."""
        return self.path / "sample-answers.csv"

    @property
    def sample_scans(self) -> Path:
        """The demo's pile, as a copier would send it."""
        return self.path / "sample-scans.pdf"

    def alternatives(self, path: Path) -> Iterator[Path]:
        """Names for a blank entry sheet whose own name is taken by one that someone has filled in."""
        return (path.with_stem(f"{path.stem}-{n}") for n in count(2))

    def counterpart(self, path: Path, other: "Names") -> Path:
        """The place here of a path that belongs to another folder, or to a draft."""
        return self.path / path.relative_to(other.path)

    def holds(self, path: Path) -> bool:
        return path.resolve().is_relative_to(self.path.resolve())

    def owns(self, path: Path) -> bool:
        """Whether some command writes this path, now or later."""
        if not self.holds(path) or not (parts := path.resolve().relative_to(self.path.resolve()).parts):
            return False
        fixed = (each.name for each in vars(Names).values() if isinstance(each, _Name))
        patterns = (*fixed, f"{self.ledger.name}*", f"{self.blank_csv.stem}*", f"{_ROSTER_COPY}.*")
        return any(map(Path(parts[0].casefold()).match, (*patterns, f"{WORKING}*")))
