"""Finding the student whom a row means, by any number, login or email that is theirs."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from stepmark.classfiles.cells import tidy
from stepmark.classfiles.headers import bare_key
from stepmark.students import Student

_Index = defaultdict[str, set[Student]]
_DOMAIN = "whose login or email differs only in the domain"


@dataclass(frozen=True)
class Match:
    """The student found, if any. The notice says why the match was loose, or why none could be trusted."""

    student: Student | None
    notice: str = ""


class Directory:
    """A class, indexed by everything that identifies its students."""

    def __init__(self, students: Iterable[Student] = ()) -> None:
        self._ids: dict[str, Student] = {}
        self._keys: _Index = defaultdict(set)
        self._aliases: _Index = defaultdict(set)
        self._unpadded: _Index = defaultdict(set)
        self._undashed: _Index = defaultdict(set)
        self._mailboxes: _Index = defaultdict(set)
        self._names: _Index = defaultdict(set)
        for student in students:
            self.add(student)

    def add(self, student: Student) -> None:
        """Make one more student known."""
        self._ids[student.id] = student
        own = (student.id, student.username, student.email)
        for index, keys in ((self._keys, own), (self._aliases, student.aliases)):
            for key in filter(None, map(_fold, keys)):
                index[key].add(student)
                if key.isdecimal():
                    self._unpadded[key.lstrip("0")].add(student)
                if "@" in key:
                    self._mailboxes[key.partition("@")[0]].add(student)
                elif undashed := _undashed(key):
                    self._undashed[undashed].add(student)
        if student.name:
            self._names[name_key(student.name)].add(student)

    def match(self, *keys: str, name: str = "") -> Match:
        """Find the one student to whom the keys point; each may be anything that is theirs on the roster.

        A name is used only when there is no key, or when the roster knows the student by name alone.
        """
        keys = tuple(filter(None, keys))
        exact = {key: found for key in keys if (found := self._find(key))}
        loose = {key: near for key in keys if key not in exact and (near := self._near(_fold(key)))}
        # An email's first part may well be another student's login, so it never contradicts an exact key.
        loose = {key: near for key, near in loose.items() if not exact or near[1] != _DOMAIN}
        if not exact and not loose:
            return self._by_name(name, bool(keys))
        candidates = [*exact.values(), *(found for found, _ in loose.values())]
        agreed = set.intersection(*candidates)
        if len(agreed) != 1:
            ids = " or ".join(sorted(student.id for student in set.union(*candidates))[:5])
            return Match(None, f"{' with '.join(keys)} could be {ids}; correct the row")
        (student,) = agreed
        if exact:
            return Match(student)
        key, (_, how) = next(iter(loose.items()))
        return Match(student, f"{key} was taken as {student.id}, {how}")

    def _find(self, key: str) -> set[Student]:
        if key in self._ids:
            return {self._ids[key]}
        return self._keys.get(_fold(key)) or self._aliases.get(_fold(key), set())

    def _near(self, key: str) -> tuple[set[Student], str] | None:
        """Those who have the key in another spelling, and how it differs."""
        login, at, _ = key.partition("@")
        if at:
            # The same login at another domain is somebody else.
            found = {s for s in self._keys.get(login, ()) if "@" not in s.id + s.username + s.email}
            found |= {s for s in self._keys.get(login, ()) if _fold(s.email).endswith(key[len(login) :])}
            return (found, _DOMAIN) if found else None
        ways = (
            (self._unpadded.get(key.lstrip("0")), "which differs only in leading zeros"),
            (self._undashed.get(_undashed(key)), "which differs only in dashes, spaces or leading zeros"),
            (self._mailboxes.get(key), _DOMAIN),
        )
        return next(((found, how) for found, how in ways if found), None)

    def _by_name(self, name: str, keyed: bool) -> Match:
        if name in self._ids:
            return Match(self._ids[name])
        found = [s for s in self._names.get(name_key(name), ()) if not keyed or s.id == s.name]
        if len(found) > 1:
            return Match(None, f"{len(found)} students are called {name}; add the id to the row")
        if found and found[0].id != found[0].name:
            return Match(found[0], f"{name} was taken as {found[0].id}, by name alone")
        return Match(found[0] if found else None)


def _fold(key: str) -> str:
    return bare_key(tidy(key)).casefold()


def _undashed(key: str) -> str:
    """A number without its punctuation and its leading zeros; nothing, for what is no number."""
    bare = re.sub(r"[-\u2010-\u2015\u2212 ./_]", "", key)
    return bare.lstrip("0") if sum(map(str.isdecimal, bare)) >= 4 else ""


def name_key(name: str) -> str:
    """A name without its case, and with "Last, First" turned round."""
    last, _, first = tidy(name).casefold().rpartition(",")
    return " ".join(f"{first} {last}".replace(",", " ").split())
