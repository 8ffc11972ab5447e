"""Tying the rows of answer files to students, and keeping account of the rows that fit nobody."""

from collections.abc import Iterable

from stepmark.classfiles import limits
from stepmark.classfiles.directory import Directory, Match, name_key
from stepmark.classfiles.headers import Identity
from stepmark.classfiles.tables import listed
from stepmark.errors import InputError, Place
from stepmark.students import Student


class Attendance:
    """Matches identities to a class. `students` is the roster, then whoever was admitted."""

    def __init__(self, students: Iterable[Student]) -> None:
        self.students = list(students)
        self._directory = Directory(self.students)
        self._notices: dict[str, str] = {}
        self._unknown: dict[str, dict[str, str]] = {}

    def find(self, who: Identity, place: Place, *, admit: bool = False) -> Student | None:
        """The student meant by a row with something in it. With `admit`, a stranger joins the class."""
        # With no roster to vouch for it, an email may be that of the one person who typed every row.
        keys = (who.id,) if admit and who.id else (who.id, who.username, who.email)
        match = self._directory.match(*keys, name=who.name)
        if who.internal and match.student is None:
            by_number = self._directory.match(who.internal).student
            if by_number and name_key(by_number.name) == name_key(who.name):
                match = Match(by_number)
        if admit and str(who) and match == Match(None):
            if len(self.students) >= limits.STUDENTS:
                raise InputError(f"is past the limit of {limits.STUDENTS:,} students; split the class", place)
            self.students.append(Student(str(who), who.name, who.username, who.email))
            self._directory.add(self.students[-1])
            return self.students[-1]
        if match.notice:
            lead = "" if match.student else "not marked: "
            self._notices.setdefault(match.notice, f"{place}: {lead}{match.notice}")
        elif match.student is None:
            key = str(who) or f"row {place.line}"
            shown = f"{who} (row {place.line})" if str(who) else f"{key} (no id)"
            self._unknown.setdefault(place.file, {}).setdefault(key, shown)
        return match.student

    def known(self, who: Identity) -> Student | None:
        """The student meant by a row with nothing in it, about which there is nothing to report."""
        return self._directory.match(who.id, who.username, who.email, name=who.name).student

    def finds(self, key: str) -> bool:
        """Whether a key is some student's."""
        return self._directory.match(key).student is not None

    def notices(self) -> list[str]:
        """Loose matches, and everyone whose answers were not marked."""
        return list(self._notices.values()) + [
            f"{file}: not on the roster, so not marked: {listed(names.values(), 100)}"
            for file, names in self._unknown.items()
        ]
