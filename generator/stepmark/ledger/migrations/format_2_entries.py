"""Turns the entries of format 2 into those of format 3, one for one, so that the same ones are in force."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from dataclasses import replace

from stepmark.exam.deal import fold_name
from stepmark.exam.model import Item, Record
from stepmark.ledger.boxes import boxes_of
from stepmark.ledger.entries import (
    MARKING,
    Attendance,
    Award,
    Entry,
    FromHand,
    FromPage,
    Kind,
    NewEntry,
    Order,
    Owner,
    PaperSat,
    Person,
    Presence,
    Slot,
    Source,
    Value,
)
from stepmark.ledger.history import History
from stepmark.ledger.migrations.format_2_class import OldClass, OldEntry, Seat
from stepmark.ledger.model import Contents
from stepmark.ledger.scans import printed_for
from stepmark.ledger.sittings import split_name
from stepmark.ledger.sources import from_file, from_scan
from stepmark.ledger.tables import decoded_value
from stepmark.ledger.values import criterion_words


def _digest(*facts: object) -> str:
    """Ids come from an entry's place and content, so that copies that are migrated apart agree."""
    return hashlib.sha256(json.dumps(facts, sort_keys=True).encode()).hexdigest()[:20]


class Converter:
    """Knows which sitting each old seat was, and what it had."""

    def __init__(self, record: Record, contents: Contents, old_class: OldClass) -> None:
        self._class, self._readings = old_class, contents.readings
        tasks = (task for entry in record.exam.entries for task in entry.tasks)
        self._items = {(task.key, item.name): item for task in tasks for item in task.items}
        self._boxes = {seat.name: boxes_of(seat.copy) for seat in self._class.seats.values() if seat.copy}
        self._last_copy: dict[str, str] = {}  # by seat

    def entries(self, old_entries: Sequence[OldEntry]) -> list[Entry]:
        """The old entries under their old numbers, then those that hold what format 2 took for granted."""
        entries, last = list[Entry](), dict[Slot, str]()
        for old in old_entries:
            slot, value = self._slot_and_value(old)
            source = self._source(old, slot) if slot.kind in MARKING else None
            replaces = (last[slot],) if slot in last else ()
            last[slot] = _digest(*old)
            entries.append(
                Entry(
                    old.number, last[slot], old.at, "", old.via, _action(old), slot, value, source, replaces
                )
            )
        history, at = History(entries), entries[-1].at if entries else "1970-01-01T00:00:00Z"
        for number, new in enumerate(list(self._implied(history)), entries[-1].number + 1 if entries else 1):
            id_ = _digest(new.slot, repr(new.value), new.replaces)
            entries.append(
                Entry(number, id_, at, "", "migration", id_, new.slot, new.value, None, new.replaces)
            )
        return entries

    def _paper_of(self, seat: Seat) -> str:
        name = seat.paper.name if seat.paper else seat.settled or seat.claim
        return self._class.papers.sitting_paper(name, seat.member.student.id)

    def _slot_and_value(self, old: OldEntry) -> tuple[Slot, Value | None]:
        kind, seat = Kind(old.kind), self._class.seats.get(old.seat)
        student, opened_for = split_name(old.seat) if old.seat not in self._class.of else (old.seat, "")
        paper = self._paper_of(seat) if seat else opened_for
        if kind is Kind.COPY:
            self._last_copy[old.seat] = old.value["copy"] if old.value else self._last_copy.get(old.seat, "")
            return Slot(kind, item=self._last_copy[old.seat]), Owner(student) if old.value else None
        if kind is Kind.STUDENT and opened_for:
            return Slot(Kind.ATTENDANCE, student, paper), Attendance(Presence.EXPECTED) if old.value else None
        value = None if old.value is None else decoded_value(kind, json.dumps(old.value))
        if isinstance(value, Award) and (item := self._items.get((old.task, old.item))):
            value = _with_todays_criteria(value, item)
        if kind in MARKING:
            return Slot(kind, student, paper, old.task, old.item), value
        return Slot(kind, student, opened_for, old.task, old.item), value

    def _source(self, old: OldEntry, slot: Slot) -> Source:
        """Format 2 kept no source. What the seat has now is assumed, for its whole history."""
        seat = self._class.seats.get(old.seat)
        if seat and seat.copy:
            source = from_scan(seat.copy, self._boxes[seat.name], self._readings, slot)
            return replace(source, assumed=True) if isinstance(source, FromPage) else source
        now = self._class.value_of(old)
        is_typed = old.kind == "answer" and now is not None and now["text"] and not now["seen"]
        return from_file(seat.scripts[0]) if seat and seat.scripts and not is_typed else FromHand()

    def _implied(self, history: History) -> Iterator[NewEntry]:
        """Whose each script was, which paper each row was on, and the order of sittings."""
        holders = {seat.copy.id: seat for seat in self._class.seats.values() if seat.copy}
        others = (each for each in self._class.seats.values() if each.paper and each.paper.name != each.name)
        claimed = {fold_name(each.claim) for each in others}
        for copy in self._class.pile.copies.values():
            seat, slot = holders.get(copy.id), Slot(Kind.COPY, item=copy.id)
            if seat:
                is_given = (
                    self._class.picked.get(seat.name) == copy.id or fold_name(copy.paper.name) in claimed
                )
                yield from history.decide(slot, Owner(seat.member.student.id) if is_given else None)
            else:
                yield from history.decide(slot, Owner("") if printed_for(copy) else None)
        for student, seats in self._class.of.items():
            yield from self._implied_papers(history, student, seats)
            if len(seats) > 1:
                order = Order(tuple(dict.fromkeys(map(self._paper_of, self._class.in_order(student)))))
                if any(self._class.value("student", seat.name) or seat.copy for seat in seats):
                    yield from history.decide(Slot(Kind.ORDER, student), order)
            further = filter(None, (self._class.value("student", seat.name) for seat in seats[1:]))
            if (who := next(further, None)) and not history.entry(Slot(Kind.STUDENT, student)):
                person = Person(who["name"], who["username"], who["email"])
                yield from history.decide(Slot(Kind.STUDENT, student), person)

    def _implied_papers(self, history: History, student: str, seats: Sequence[Seat]) -> Iterator[NewEntry]:
        papers, member = self._class.papers, seats[0].member
        for seat in seats:
            named = {papers.sitting_paper(script.paper, student) for script in seat.scripts if script.paper}
            for name in sorted(named - {self._paper_of(seat)}):
                yield from history.decide(Slot(Kind.PAPER, student, name), PaperSat(self._paper_of(seat)))
        # A student whose only paper was the one that they had when they were first marked keeps it.
        has_other_word = (
            member.listed or papers.default(student) or any(each.paper for each in member.scripts)
        )
        if seats[0].paper and not has_other_word and not history.entry(Slot(Kind.PAPER, student)):
            yield from history.decide(Slot(Kind.PAPER, student), PaperSat(seats[0].paper.name))


def _action(old: OldEntry) -> str:
    """Pages that were placed together are undone together, and so is all that went with giving a script."""
    if old.kind == "page" and old.value and old.value.get("with"):
        return _digest(old.at, old.value["with"], bool(old.value["copy"]))
    if old.kind in ("copy", "paper") or (old.kind == "student" and split_name(old.seat)[1]):
        return _digest(old.at, old.seat)
    return _digest(*old)


def _with_todays_criteria(award: Award, item: Item) -> Award:
    """Format 2 kept the ticks of criteria that `amend` had reworded in place, and so they stay."""
    then, now = [words for words, _ in award.criteria], [criterion_words(each) for each in item.criteria]
    if len(then) != len(now) or any(new != old and new in then for old, new in zip(then, now, strict=True)):
        return award
    return replace(award, criteria=tuple(zip(now, (met for _, met in award.criteria), strict=True)))
