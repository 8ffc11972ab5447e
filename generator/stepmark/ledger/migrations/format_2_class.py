"""The class as the release that wrote format 2 saw it. It is what such a file means, so it must not change.

In format 2 the last entry for a slot was in force, and a further sitting was a student with an id of its own,
such as `41207 (on spare-1)`. Here such an id is called a seat.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from stepmark.exam.deal import fold_name
from stepmark.exam.model import Paper, Record
from stepmark.exam.printed import parse_code
from stepmark.ledger.filed_rows import only_points
from stepmark.ledger.members import Member, Papers, members
from stepmark.ledger.model import Contents
from stepmark.ledger.sittings import sitting_name
from stepmark.scanning.model import Copy, Ink
from stepmark.scanning.sorting import Pile, Placing, own_copy
from stepmark.students import Script, Student

OldValue = dict[str, Any]


class OldEntry(NamedTuple):
    number: int
    at: str
    via: str
    kind: str
    seat: str
    task: str
    item: str
    value: OldValue | None


@dataclass
class Seat:
    """One sitting, as format 2 had it."""

    name: str
    member: Member
    scripts: list[Script] = field(default_factory=list)
    settled: str = ""  # its paper, where the files and entries had settled it
    claim: str = ""  # what a marker, the files or the roster said of its paper
    paper: Paper | None = None
    copy: Copy | None = None


class OldClass:
    """Every seat with its paper, rows and scanned script."""

    def __init__(self, record: Record, contents: Contents, entries: Sequence[OldEntry]) -> None:
        self._record, self.papers = record, Papers(record)
        last = {(e.kind, e.seat, e.task, e.item): e for e in entries}
        self.in_force = [each for each in last.values() if each.value is not None]
        self._values = {key: each.value for key, each in last.items()}
        answers = (each for each in self.in_force if each.kind == "answer" and each.value)
        self._typed = {
            each.seat for each in answers if each.value and each.value["text"] and not each.value["seen"]
        }
        written = (p.found for p in contents.pages if any(look.ink is Ink.WRITTEN for look in p.found.looks))
        papers = (record.find(code) for found in written if (code := parse_code(found.code)))
        self._scanned = {paper.name for paper in papers if paper and paper.student}

        entered, further = [], defaultdict[str, list[str]](list)
        for name in dict.fromkeys(each.seat for each in entries):
            if who := self.value("student", name):
                entered.append(Student(who.get("of") or name, who["name"], who["username"], who["email"]))
                if who.get("of"):
                    further[who["of"]].append(who["sat"])
        roster = contents.roster.roster if contents.roster else None
        self.of = {
            id_: self._seats(member, further[id_])
            for id_, member in members(record, entered, roster, contents.filed).items()
        }
        self.seats = {seat.name: seat for seats in self.of.values() for seat in seats}
        for seat in self.seats.values():
            self._find_paper(seat)
        self.picked = {name: given["copy"] for name in self.seats if (given := self.value("copy", name))}
        self.pile = Pile(record, contents.pages, dict(self._placings()), set(self.picked.values()))
        self._find_copies()

    def value(self, kind: str, seat: str) -> OldValue | None:
        return self._values.get((kind, seat, "", ""))

    def value_of(self, entry: OldEntry) -> OldValue | None:
        """What is in force in the slot of an entry."""
        return self._values[entry.kind, entry.seat, entry.task, entry.item]

    def _placings(self) -> Iterator[tuple[str, Placing]]:
        for each in sorted(self.in_force, key=lambda each: each.number):
            if each.kind == "page" and each.value:
                yield each.item, Placing(each.value["copy"], each.value["paper"], each.value["page"])

    def _seats(self, member: Member, others: list[str]) -> list[Seat]:
        id_ = member.student.id

        def canonical(name: str) -> str:
            return paper.name if name and (paper := self.papers.named(name, id_)) else name

        default = self.papers.default(id_)
        chosen = canonical((self.value("paper", id_) or {}).get("paper", ""))
        usual = (
            chosen
            or canonical(member.listed.paper if member.listed else "")
            or (default.name if default else "")
        )
        marked_on = (self.value("student", id_) or {}).get("paper") or (id_ if id_ in self._scanned else "")
        named = {canonical(script.paper) for script in member.scripts if script.paper}
        by_paper = defaultdict[str, list[Script]](list)
        for script in member.scripts:
            name = canonical(script.paper) or usual
            if not script.paper and len(named) == 1 and (not usual or only_points(self._record.exam, script)):
                (name,) = named
            by_paper[name or marked_on].append(script)
        free = [name for name in by_paper if name not in others]
        has_own_work = (
            id_ in self._typed or self.value("copy", id_) or (marked_on == id_ and id_ in self._scanned)
        )
        if not free:
            first = marked_on if others else ""
        elif chosen:
            first = chosen if chosen in free else free[0]
        elif marked_on and (has_own_work or marked_on in free):
            first = marked_on
        else:
            first = usual if usual in free else free[0]
        rest = [name for name in dict.fromkeys([*by_paper, *others]) if name != first or name not in free]
        own = Seat(id_, member, by_paper[first] if first in free else [], first)
        if chosen or (not rest and any(script.paper for script in own.scripts)):
            own.settled = ""
        return [own, *(Seat(sitting_name(id_, name), member, by_paper.get(name, []), name) for name in rest)]

    def _find_paper(self, seat: Seat) -> None:
        id_, chosen = seat.member.student.id, (self.value("paper", seat.name) or {}).get("paper", "")
        listed = seat.member.listed.paper if seat.member.listed and seat.name == id_ else ""
        seat.claim = chosen or next((script.paper for script in seat.scripts if script.paper), listed)
        enrolled = (self.value("student", seat.name) or {}).get("paper", "")
        name = chosen or seat.settled or seat.claim or enrolled
        seat.paper = self.papers.named(name, id_) if name else self.papers.default(id_)

    def _find_copies(self) -> None:
        unpicked = (seat for seat in self.seats.values() if seat.name not in self.picked and seat.claim)
        lent = {fold_name(seat.claim) for seat in unpicked if fold_name(seat.claim) != fold_name(seat.name)}
        taken = set(self.picked.values())
        for seat in self.seats.values():
            paper, copy = seat.paper, self.pile.copies.get(self.picked.get(seat.name, ""))
            if copy is None and paper and paper.student and paper.student.id == seat.name:
                is_free = own_copy(paper) not in taken and fold_name(paper.name) not in lent
                copy = self.pile.copies.get(own_copy(paper)) if is_free else None
            if copy and copy.paper is paper:
                seat.copy = copy

    def in_order(self, student: str) -> list[Seat]:
        """A student's seats, earliest first: their own paper, then as the files had them."""
        own, scripts = self.papers.default(student), self.of[student][0].member.scripts

        def place(seat: Seat) -> tuple[bool, int]:
            is_another = own is None or seat.paper is not own
            if seat.scripts:
                return is_another, scripts.index(seat.scripts[0])
            return is_another, -1 if seat.name == student else len(scripts)

        return sorted(self.of[student], key=place)
