"""What the ledger holds besides entries: answer files, the roster, readings, and the marks last written."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from stepmark.classfiles import Roster
from stepmark.grading import RULES
from stepmark.ledger.entries import Entry
from stepmark.scanning.model import Page
from stepmark.students import EmptyRow, Script


@dataclass(frozen=True)
class Filed:
    """The answer files last read, and the scripts that they held."""

    files: tuple[str, ...] = ()  # as they were named
    scripts: tuple[Script, ...] = ()
    digests: Mapping[str, str] = field(default_factory=dict)  # SHA-256, by each file's full path
    notices: tuple[str, ...] = ()  # of what was left out or inferred in reading them
    empty_rows: tuple[EmptyRow, ...] = ()


@dataclass(frozen=True)
class KeptRoster:
    """The roster last given, with the digest of build's copy at that time, to tell which is newer."""

    roster: Roster
    built: str
    path: str = ""  # in full, so that it is not written over from another working folder


class KeptReading(NamedTuple):
    """What the reader made of one box on one scanned page."""

    page: str
    label: str
    text: str
    confidence: float
    doubt: str  # why it can never count without a person
    model: str
    trusted: bool = False  # it counts for as long as it earns full credit
    audit: bool = False  # and is shown to a person all the same
    other: str = ""  # the next likeliest reading, which a person may take with one key


class Noted(NamedTuple):
    """As much of a mark as it takes to say later how it changed, and why."""

    label: str
    answer: str
    expected: str
    verdict: str
    points: float
    possible: float
    adjustment: str


class NotedScript(NamedTuple):
    """One sitting's marks, by task and item."""

    name: str
    paper: str
    marks: Mapping[str, Mapping[str, Noted]]


class Outcome(NamedTuple):
    """A student's result, where it is more than the sum of their marks."""

    total: float | None  # None until the exam says which sitting counts
    possible: float
    grade: str
    how: str


@dataclass(frozen=True)
class Snapshot:
    """The marks that one run of grade wrote, by the name of each sitting."""

    revision: int
    pending_zero: bool
    scripts: Mapping[str, NotedScript]
    rules: int = RULES
    outcomes: Mapping[str, Outcome] = field(default_factory=dict)
    implies_as_before: bool = False  # see Contents


@dataclass(frozen=True)
class Contents:
    """All that marks follow from, besides the record. `reading` counts the changes of files and roster."""

    entries: tuple[Entry, ...] = ()
    filed: Filed = field(default_factory=Filed)
    roster: KeptRoster | None = None
    reading: int = 0
    pages: tuple[Page, ...] = ()  # scanned, in the order in which they were stored
    readings: Mapping[tuple[str, str], KeptReading] = field(default_factory=dict)  # by page and label
    # The folder was first graded under rules by which a right answer implied every step behind it.
    implies_as_before: bool = False
