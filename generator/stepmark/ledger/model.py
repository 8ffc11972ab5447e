"""What the ledger holds."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

from stepmark.classfiles import Roster
from stepmark.grading import RULES
from stepmark.scanning.model import Page
from stepmark.students import Script


class Kind(StrEnum):
    """What a person entered. docs/after-the-exam.md gives the fields of each kind's value."""

    ANSWER = "answer"
    AWARD = "award"
    COMMENT = "comment"
    OVERRIDE = "override"
    GIVE = "give"
    DROP = "drop"
    PAPER = "paper"
    STUDENT = "student"
    PAGE = "page"
    COPY = "copy"


class Slot(NamedTuple):
    """What an entry is about. A task's key and an item's name do not depend on any paper's order."""

    kind: Kind
    student: str = ""
    task: str = ""
    item: str = ""


Value = Mapping[str, Any]


@dataclass(frozen=True, slots=True)
class Entry:
    """One line of the history. The last for a slot is in force; one with no value withdraws those before."""

    id: int
    at: str  # UTC, in ISO 8601
    via: str  # the command through which it was made
    slot: Slot
    value: Value | None


@dataclass(frozen=True)
class Filed:
    """The answer files last read, and the scripts that they held."""

    files: tuple[str, ...] = ()  # as they were named
    scripts: tuple[Script, ...] = ()
    digests: Mapping[str, str] = field(default_factory=dict)  # SHA-256, by each file's full path
    notices: tuple[str, ...] = ()  # of what was left out or inferred in reading them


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
    """One student's marks, by task and item."""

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
    """The marks that one run of grade wrote, by student id."""

    revision: int
    pending_zero: bool
    scripts: Mapping[str, NotedScript]
    rules: int = RULES
    outcomes: Mapping[str, Outcome] = field(default_factory=dict)


@dataclass(frozen=True)
class Contents:
    """All that marks follow from, besides the record. `reading` counts the changes of files and roster."""

    entries: tuple[Entry, ...] = ()
    filed: Filed = field(default_factory=Filed)
    roster: KeptRoster | None = None
    reading: int = 0
    pages: tuple[Page, ...] = ()  # scanned, in the order in which they were stored
    readings: Mapping[tuple[str, str], KeptReading] = field(default_factory=dict)  # by page and label
