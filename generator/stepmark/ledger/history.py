"""All the entries, indexed, and the rule for which of them stand: those that nothing replaces."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from stepmark.ledger.entries import Entry, FromPage, FromScript, Kind, NewEntry, Order, Slot, Value

V = TypeVar("V", bound=Value)


class History:
    """Entries are only ever added. Those of an action that was undone are left out of every answer."""

    def __init__(self, entries: Iterable[Entry] = ()) -> None:
        self.last: Entry | None = None
        self._by_id: dict[str, Entry] = {}
        self._by_action = defaultdict[str, list[Entry]](list)
        self._by_page = defaultdict[str, list[Entry]](list)
        self._by_copy = defaultdict[str, list[Entry]](list)
        self._by_student = defaultdict[str, list[Entry]](list)
        # Entries with no source, by their kind and student, and then by their slot.
        self._decisions = defaultdict[tuple[Kind, str], dict[Slot, list[Entry]]](dict)
        self._undoings: list[Entry] = []
        self._undone: set[str] = set()
        self.add(entries)

    def add(self, entries: Iterable[Entry]) -> None:
        undoings = len(self._undoings)
        for entry in entries:
            self.last = self._by_id[entry.id] = entry
            self._by_action[entry.action].append(entry)
            self._list_for(entry).append(entry)
        if len(self._undoings) > undoings:
            # The latest first, because an undo may itself have been undone.
            self._undone = set()
            for entry in reversed(self._undoings):
                if entry.action not in self._undone:
                    self._undone.add(entry.slot.item)

    def __iter__(self) -> Iterator[Entry]:
        """Every entry, oldest first, with those that were undone."""
        return iter(self._by_id.values())

    def _list_for(self, entry: Entry) -> list[Entry]:
        slot, source = entry.slot, entry.source
        if slot.kind is Kind.UNDO:
            return self._undoings
        if source is None:
            return self._decisions[slot.kind, slot.student].setdefault(slot, [])
        if isinstance(source, FromPage):
            return self._by_page[source.page]
        if isinstance(source, FromScript):
            return self._by_copy[source.copy]
        return self._by_student[slot.student]

    def _not_undone(self, entries: Iterable[Entry]) -> list[Entry]:
        return [entry for entry in entries if entry.action not in self._undone]

    def from_page(self, page: str) -> list[Entry]:
        return self._not_undone(self._by_page.get(page, ()))

    def from_script(self, copy: str) -> list[Entry]:
        return self._not_undone(self._by_copy.get(copy, ()))

    def from_hand_or_file(self, student: str) -> list[Entry]:
        return self._not_undone(self._by_student.get(student, ()))

    def from_every_script(self) -> list[Entry]:
        return self._not_undone(entry for entries in self._by_copy.values() for entry in entries)

    def made_with(self, entry: Entry) -> Sequence[Entry]:
        """All the entries of the same action."""
        return self._by_action[entry.action]

    def standing(self, entries: Sequence[Entry]) -> list[Entry]:
        """Those that none of the others replaces, directly or through entries between them."""
        if len(entries) < 2:
            return list(entries)
        replaced, queue = set[str](), [id_ for entry in entries for id_ in entry.replaces]
        while queue:
            id_ = queue.pop()
            if id_ not in replaced and id_ in self._by_id:
                replaced.add(id_)
                queue += self._by_id[id_].replaces
        return [entry for entry in entries if entry.id not in replaced]

    def _standing_in(self, slot: Slot) -> list[Entry]:
        entries = self._decisions.get((slot.kind, slot.student), {}).get(slot)
        return self.standing(self._not_undone(entries)) if entries else []

    def entry(self, slot: Slot) -> Entry | None:
        """The decision in force in a slot. Entries that mark a script are found through their sitting."""
        standing = self._standing_in(slot)
        return standing[-1] if standing and standing[-1].value is not None else None

    def value(self, slot: Slot, type_: type[V]) -> V | None:
        entry = self.entry(slot)
        return entry.value if entry and isinstance(entry.value, type_) else None

    def each(self, kind: Kind, type_: type[V], student: str = "") -> Iterator[tuple[Entry, V]]:
        """The decisions of one kind that are in force for a student; with none, those about nobody."""
        for slot in self._decisions.get((kind, student), ()):
            if (entry := self.entry(slot)) and isinstance(entry.value, type_):
                yield entry, entry.value

    def order(self, student: str) -> tuple[str, ...]:
        """The papers that a person has put in order for a student."""
        order = self.value(Slot(Kind.ORDER, student), Order)
        return order.papers if order else ()

    def students_with(self, kind: Kind) -> list[str]:
        """Those about whom a decision of this kind was ever made, in the order of the first."""
        return [student for each, student in self._decisions if each is kind]

    def decide(self, slot: Slot, value: Value | None, *, again: bool = False) -> list[NewEntry]:
        """The entry that puts a value in a slot, or with None withdraws what is there.

        There is none if the slot has that value already, unless `again` asks for one all the same.
        """
        standing = self._standing_in(slot)
        if not again and all(entry.value == value for entry in standing) and (standing or value is None):
            return []
        return [NewEntry(slot, value, None, tuple(entry.id for entry in standing))]
