"""What people have entered for one sitting, item by item."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

from stepmark.ledger.entries import Award, Entry, FromHand, Kind, Value, Written
from stepmark.ledger.history import History

V = TypeVar("V", bound=Value)


class Field(NamedTuple):
    """One thing that can be entered for one item of a sitting."""

    kind: Kind
    task: str
    item: str


def _meaning(value: Value | None) -> Value | None:
    """A value without its notes of what the author saw."""
    if isinstance(value, Written):
        return Written(" ".join(value.text.split()))
    return replace(value, seen="") if isinstance(value, Award) else value


@dataclass(frozen=True, slots=True)
class Entered:
    """The entries that stand in one field. There is one at most, unless a page has brought another."""

    standing: tuple[Entry, ...] = ()  # withdrawals too; a new entry replaces all of these
    counting: tuple[Entry, ...] = ()
    reopened: tuple[Entry, ...] = ()  # a later scan disagrees with them
    from_paper: bool = False  # it was first marked with the paper in hand

    @property
    def entry(self) -> Entry | None:
        return self.counting[-1] if self.counting else None

    @property
    def value(self) -> Value | None:
        return self.counting[-1].value if self.counting else None

    @property
    def clash(self) -> bool:
        """Whether entries that count disagree, so that a person has to choose."""
        return len(self.counting) > 1 and len({_meaning(entry.value) for entry in self.counting}) > 1


NOTHING = Entered()


@dataclass(frozen=True)
class Work:
    """A sitting's entries, by field."""

    fields: Mapping[Field, Entered]

    def at(self, field: Field) -> Entered:
        return self.fields.get(field, NOTHING)

    def each(self, type_: type[V]) -> Iterator[tuple[Entry, V]]:
        """The entries in force whose values are of one type."""
        for entered in self.fields.values():
            if (entry := entered.entry) and isinstance(entry.value, type_):
                yield entry, entry.value

    def entries(self) -> Iterator[Entry]:
        """Every entry with a value that nothing replaces, whether it counts or has been reopened."""
        for entered in self.fields.values():
            yield from (*entered.counting, *entered.reopened)


def work_of(history: History, entries: Sequence[Entry], reopens: Callable[[Entry], bool] | None) -> Work:
    """Sort a sitting's entries into fields. A sitting that was not scanned has nothing that `reopens` one."""
    by_field = defaultdict[Field, list[Entry]](list)
    for entry in sorted(entries, key=lambda entry: entry.number):
        by_field[Field(entry.slot.kind, entry.slot.task, entry.slot.item)].append(entry)
    fields = {}
    for field, some in by_field.items():
        standing = history.standing(some)
        counting, reopened = list[Entry](), list[Entry]()
        for entry in standing:
            if entry.value is not None:
                (reopened if reopens and reopens(entry) else counting).append(entry)
        from_paper = bool(counting or reopened) and any(isinstance(e.source, FromHand) for e in some)
        fields[field] = Entered(tuple(standing), tuple(counting), tuple(reopened), from_paper)
    return Work(fields)
