"""What people enter: entries with an id, an author, a slot, a typed value, a source, and what it replaces."""

import secrets
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from enum import StrEnum
from typing import Literal, NamedTuple


class Kind(StrEnum):
    """What an entry says. docs/ledger.md gives the fields of each kind's value."""

    ANSWER = "answer"
    AWARD = "award"
    COMMENT = "comment"
    OVERRIDE = "override"
    GIVE = "give"
    DROP = "drop"
    STUDENT = "student"
    PAPER = "paper"
    ATTENDANCE = "attendance"
    ORDER = "order"
    PAGE = "page"
    COPY = "copy"
    UNDO = "undo"


# The kinds that are about one item of one sitting. Only these have a source.
MARKING = (Kind.ANSWER, Kind.AWARD, Kind.COMMENT, Kind.OVERRIDE)


class Slot(NamedTuple):
    """What an entry is about. A task's key and an item's name do not depend on any paper's order."""

    kind: Kind
    student: str = ""
    paper: str = ""
    task: str = ""
    item: str = ""  # or the id of a page, of a copy, or of the action that is undone


@dataclass(frozen=True, slots=True)
class Written:
    """What a student wrote in a box. Empty text says that a person saw the box, and it was blank."""

    text: str
    seen: str = ""  # what the answer files said at the time
    audit: str = ""  # the reader's reading, if this entry checked it


@dataclass(frozen=True, slots=True)
class Award:
    """A marker's points for a judged item or a formula."""

    points: float
    of: float  # the item's worth at the time
    criteria: tuple[tuple[str, bool], ...] = ()  # each one's words, and whether it was ticked
    seen: str = ""


@dataclass(frozen=True, slots=True)
class Comment:
    """A marker's words, for the feedback sheet."""

    text: str


@dataclass(frozen=True, slots=True)
class SetMark:
    """One student's points for an item, whatever they wrote."""

    points: float
    of: float
    reason: str


@dataclass(frozen=True, slots=True)
class Reason:
    """Why an item is given to everyone, or dropped."""

    reason: str


@dataclass(frozen=True, slots=True)
class Person:
    """A student whom the record lacks. They stay in the class when the file that named them has gone."""

    name: str
    username: str = ""
    email: str = ""


@dataclass(frozen=True, slots=True)
class PaperSat:
    """A marker's correction of the paper that a student sat.

    With "A" in the slot and "B" here, rows that name A are marked on B. With no paper in the slot, B takes
    the place of the student's own paper, and rows that name no paper are marked on it.
    """

    paper: str


class Presence(StrEnum):
    """What became of a sitting."""

    SAT = "sat"
    ABSENT = "absent"  # the student did not come
    UNUSED = "unused"  # the paper was issued, and nobody wrote on it
    EXPECTED = "expected"  # nothing has arrived yet


@dataclass(frozen=True, slots=True)
class Attendance:
    """What a person says of a sitting. `seen` names the work that was there, so that later work is raised."""

    presence: Presence
    seen: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Order:
    """A student's papers in the order in which they were sat."""

    papers: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class PagePlace:
    """Where a scanned page belongs. Page 0 is an extra sheet; with no copy, the page is discarded."""

    copy: str = ""
    paper: str = ""
    page: int = 0


@dataclass(frozen=True, slots=True)
class Owner:
    """Whose a scanned script is. With no student, it is nobody's yet, whatever name is printed on it."""

    student: str


@dataclass(frozen=True, slots=True)
class Undone:
    """The action that the slot names counts as if it had never been made."""


Value = (
    Written
    | Award
    | Comment
    | SetMark
    | Reason
    | Person
    | PaperSat
    | Attendance
    | Order
    | PagePlace
    | Owner
    | Undone
)
VALUE_TYPES: Mapping[Kind, type[Value]] = {
    Kind.ANSWER: Written,
    Kind.AWARD: Award,
    Kind.COMMENT: Comment,
    Kind.OVERRIDE: SetMark,
    Kind.GIVE: Reason,
    Kind.DROP: Reason,
    Kind.STUDENT: Person,
    Kind.PAPER: PaperSat,
    Kind.ATTENDANCE: Attendance,
    Kind.ORDER: Order,
    Kind.PAGE: PagePlace,
    Kind.COPY: Owner,
    Kind.UNDO: Undone,
}


@dataclass(frozen=True, slots=True)
class FromPage:
    """The author was looking at this scanned page. The entry goes wherever the page goes."""

    page: str
    number: int  # of the page on the paper
    label: str = ""  # of the item's own box, if it has one
    inked: bool = False  # whether the box had clear writing
    reading: str = ""  # what the reader, or a tick, made of the box
    assumed: bool = False  # the entry is older than format 3, and this page was in use when it was migrated
    type: Literal["page"] = "page"


@dataclass(frozen=True, slots=True)
class FromScript:
    """The entry is about a scanned script but not one page of it: an override, or a page that was missing."""

    copy: str
    type: Literal["script"] = "script"


@dataclass(frozen=True, slots=True)
class FromFile:
    """The entry is about answers in a file. `sample` is a few of them, to find them on another paper."""

    file: str
    sample: tuple[tuple[str, str], ...] = ()
    type: Literal["file"] = "file"


@dataclass(frozen=True, slots=True)
class FromHand:
    """The author had the paper itself."""

    # The paper had the student's name printed on it, and its scan had not been given to anyone else.
    named: bool = False
    type: Literal["hand"] = "hand"


Source = FromPage | FromScript | FromFile | FromHand


@dataclass(frozen=True, slots=True)
class NewEntry:
    """An entry that is about to be made. One with no value withdraws those that it replaces."""

    slot: Slot
    value: Value | None
    source: Source | None = None
    replaces: tuple[str, ...] = ()  # the ids of the entries that its author saw
    id: str = field(default_factory=lambda: secrets.token_hex(10), compare=False)


@dataclass(frozen=True, slots=True)
class Entry:
    """One line of the history."""

    number: int  # its place in this copy of the ledger
    id: str  # unique across all copies of the folder
    at: str  # UTC, in ISO 8601
    author: str  # empty for one that is older than format 3
    via: str  # the command through which it was made
    action: str  # shared by the entries that were made together, and are undone together
    slot: Slot
    value: Value | None
    source: Source | None
    replaces: tuple[str, ...]


def signed(new: Iterable[NewEntry], *, after: int, author: str, via: str) -> list[Entry]:
    """The entries of one action, numbered from the one that follows `after`."""
    at, action = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ"), secrets.token_hex(8)
    return [
        Entry(number, e.id, at, author, via, action, e.slot, e.value, e.source, e.replaces)
        for number, e in enumerate(new, after + 1)
    ]
