"""Finding the student whom a row means, by id, username or email."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from stepmark.classfiles.cells import tidy
from stepmark.classfiles.headers import bare_key
from stepmark.students import Student


@dataclass(frozen=True)
class Match:
    """The student found, if any. The notice says why the match was loose, or why none could be trusted."""

    student: Student | None
    notice: str = ""


class Directory:
    """A class, indexed by everything that identifies its students."""

    def __init__(self, students: Iterable[Student] = ()) -> None:
        self._ids: dict[str, Student] = {}
        self._keys: defaultdict[str, set[Student]] = defaultdict(set)
        self._unpadded: defaultdict[str, set[Student]] = defaultdict(set)
        self._names: defaultdict[str, set[Student]] = defaultdict(set)
        for student in students:
            self.add(student)

    def add(self, student: Student) -> None:
        """Make one more student known."""
        self._ids[student.id] = student
        for key in filter(None, map(_fold, (student.id, student.username, student.email))):
            self._keys[key].add(student)
            if key.isdecimal():
                self._unpadded[key.lstrip("0")].add(student)
        if student.name:
            self._names[_name_key(student.name)].add(student)

    def match(self, *keys: str, name: str = "") -> Match:
        """Find the one student to whom the keys point; each may be an id, a username or an email.

        A name is used only when there is no key, or when the roster knows the student by name alone.
        """
        keys = tuple(filter(None, keys))
        exact = {key: found for key in keys if (found := self._find(key))}
        loose = {
            key: padded
            for key in keys
            if key not in exact and (padded := self._unpadded.get(_fold(key).lstrip("0")))
        }
        if not exact and not loose:
            return self._by_name(name, bool(keys))
        candidates = [*exact.values(), *loose.values()]
        agreed = set.intersection(*candidates)
        if len(agreed) != 1:
            ids = " or ".join(sorted(student.id for student in set.union(*candidates))[:5])
            return Match(None, f"{' with '.join(keys)} could be {ids}; correct the row")
        (student,) = agreed
        if exact:
            return Match(student)
        return Match(
            student, f"{next(iter(loose))} was taken as {student.id}, which differs only in leading zeros"
        )

    def _find(self, key: str) -> set[Student]:
        return {self._ids[key]} if key in self._ids else self._keys.get(_fold(key), set())

    def _by_name(self, name: str, keyed: bool) -> Match:
        if name in self._ids:
            return Match(self._ids[name])
        found = [s for s in self._names.get(_name_key(name), ()) if not keyed or s.id == s.name]
        if len(found) > 1:
            return Match(None, f"{len(found)} students are called {name}; add the id to the row")
        if found and found[0].id != found[0].name:
            return Match(found[0], f"{name} was taken as {found[0].id}, by name alone")
        return Match(found[0] if found else None)


def _fold(key: str) -> str:
    return bare_key(tidy(key)).casefold()


def _name_key(name: str) -> str:
    last, _, first = tidy(name).casefold().rpartition(",")
    return " ".join(f"{first} {last}".replace(",", " ").split())
