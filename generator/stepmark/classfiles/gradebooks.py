"""Totals in the form that Canvas, Moodle, Blackboard or D2L imports, keyed as in the instructor's roster."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from stepmark.classfiles.cells import csv_bytes, tidy
from stepmark.classfiles.directory import Directory
from stepmark.classfiles.roster import Roster
from stepmark.classfiles.tables import listed
from stepmark.errors import InputError, suggest
from stepmark.students import Student

Platform = Literal["canvas", "moodle", "blackboard", "d2l"]

_CANVAS_IGNORES = re.compile(r"(current|final|override) (score|points|grade|status)", re.IGNORECASE)
_CANVAS_COLUMN = re.compile(r"(?P<name>.+) \((?P<number>\d+)\)")
_BLACKBOARD_COLUMN = re.compile(r"(?P<name>.+?)(?: ?\[[^\[]*\])? ?\| ?(?P<number>\d+)")
_D2L_COLUMN = re.compile(r"(?P<name>.+) Points Grade(?: <.*>)?")
_STATED_POINTS = re.compile(r"(?:Total Pts: (?:up to )?|MaxPoints:)(\d+(?:[.,]\d+)?)")
_KEY_TITLES = frozenset(("ID number", "Email address", "Username", "Student ID", "OrgDefinedId"))
_TOTAL = re.compile(r"(-?\d+\.\d{2,4})?")


@dataclass(frozen=True)
class _Book:
    roster: Roster
    title: str
    chosen: bool
    possible: float
    grades: Mapping[str, str]

    def grade(self, student: Student) -> str:
        return self.grades.get(student.id, "")

    def number(self, student: Student) -> str:
        return student.id if student.id in self.roster.numbers else ""


def gradebook(
    to: Platform,
    roster: Roster,
    *,
    title: str,
    possible: float,
    totals: Mapping[str, float],
    column: str | None = None,
    students: Iterable[Student] = (),
) -> tuple[bytes, tuple[str, ...]]:
    """The file to import, and notices. A student with no total gets an empty cell.

    `column` names the gradebook's column, by title or number, where it is not called `title`.
    `students` are the people whose ids key `totals`, so that a roster which knows them by other ids
    can be matched by username or email.
    """
    notices: list[str] = []
    matched = _match(roster, totals, students, notices)
    if outside := [id_ for id_, total in matched.items() if not 0 <= round(total, 4) <= round(possible, 4)]:
        notices.append(f"the platform may refuse totals outside 0 to {possible:g}: {listed(outside)}")
    grades = {id_: _points(total) for id_, total in matched.items()}
    book = _Book(roster, tidy(column or title) or "Exam", bool(column), possible, grades)
    rows = _WRITERS[to](book, notices)
    return csv_bytes(rows, quote_all=to == "blackboard"), tuple(notices)


def is_gradebook(data: bytes) -> bool:
    """Whether a file has the shape that `gradebook` gives it: a platform's keys, and one column of totals."""
    if not data.startswith(codecs.BOM_UTF8):
        return False
    try:
        header, *rows = csv.reader(io.StringIO(data.decode("utf-8-sig"), newline=""))
    except (ValueError, csv.Error):
        return False
    keys = header[: -2 if header[-1:] == ["End-of-Line Indicator"] else -1]
    if not keys or not (_KEY_TITLES.issuperset(keys) or (keys[0], keys[-1]) == ("Student", "Section")):
        return False
    return all(len(row) == len(header) and _TOTAL.fullmatch(row[len(keys)]) for row in rows)


def _match(
    roster: Roster, totals: Mapping[str, float], students: Iterable[Student], notices: list[str]
) -> dict[str, float]:
    directory = Directory(roster.students)
    known = {student.id: student for student in students}
    owners: dict[str, str] = {}
    missing = []
    for id_ in totals:
        student = known.get(id_, Student(id_))
        name = student.name if student.name == id_ else ""
        match = directory.match(*(() if name else (id_, student.username, student.email)), name=name)
        if match.notice:
            notices.append(match.notice)
        if match.student is None:
            missing.append(id_)
        elif (other := owners.setdefault(match.student.id, id_)) != id_:
            message = f"{other} and {id_} both have marks, and both match {match.student.id}"
            raise InputError(f"{message}; correct the roster or the answers", roster.place)
    if missing and not owners:
        raise InputError(
            f"none of the marked students ({listed(missing, 3)}) is on this roster; "
            "give an export of the same class that has their ids, usernames or emails",
            roster.place,
        )
    if missing:
        notices.append(f"marked but not on the roster, so left out of the gradebook: {listed(missing, 100)}")
    return {listed_id: totals[id_] for listed_id, id_ in owners.items()}


def _points(number: float) -> str:
    return re.sub("0{1,2}$", "", f"{round(number, 4) + 0.0:.4f}")


def _keyed(book: _Book, key: Callable[[Student], str], needs: str, platform: str) -> list[Student]:
    """The students who have the key, which everyone with a total must."""
    if lacking := [s.id for s in book.roster.students if book.grade(s) and not key(s)]:
        raise InputError(
            f"{platform} matches students by {needs}, which is missing for {listed(lacking, 5)}; "
            f"give {platform}'s own export of the class with --roster",
            book.roster.place,
        )
    return [student for student in book.roster.students if key(student)]


def _existing(book: _Book, pattern: re.Pattern[str], notices: list[str]) -> re.Match[str] | None:
    """The roster's column for this exam, if the export has one."""
    columns = filter(None, map(pattern.fullmatch, book.roster.titles))
    wanted = book.title.casefold()
    found = [c for c in columns if wanted in map(str.casefold, (c[0], *c.groupdict().values()))]
    if len(found) > 1:
        message = f"several columns are called {book.title}: {listed(c[0] for c in found)}"
        raise InputError(f"{message}; give the whole title of one with --column", book.roster.place)
    stated = _STATED_POINTS.search(found[0][0]) if found else None
    if stated and abs(float(stated[1].replace(",", ".")) - book.possible) > 0.005:
        notices.append(
            f"the column {found[0]['name']} is out of {stated[1]}, but the exam is out of {book.possible:g}"
        )
    return found[0] if found else None


def _canvas(book: _Book, notices: list[str]) -> list[Sequence[str]]:
    existing = _existing(book, _CANVAS_COLUMN, notices)
    title = existing[0] if existing else book.title
    if ignored := _CANVAS_IGNORES.search(title):
        notices.append(
            f'Canvas ignores a column whose title contains "{ignored[0]}"; name another with --column'
        )
    identities = [(book.roster.canvas.get(s.id, {}), s) for s in book.roster.students]
    if not book.roster.canvas:
        students = _keyed(book, lambda s: book.number(s) or s.username, "SIS id or login", "Canvas")
        # ID is Canvas's own number, which only its export knows.
        identities = [
            ({"Student": s.name, "ID": "", "SIS User ID": book.number(s), "SIS Login ID": s.username}, s)
            for s in students
        ]
        notices.append(
            "the roster is not a Canvas export, so Canvas must match on SIS User ID or SIS Login ID"
        )
    exported = dict.fromkeys(key for cells, _ in identities for key in cells)
    keys = ["Student", *(key for key in exported if key not in ("Student", "Section")), "Section"]
    return [
        [*keys, title],
        ["    Points Possible", *[""] * (len(keys) - 1), _points(book.possible)],
        *([*(cells.get(key, "") for key in keys), book.grade(student)] for cells, student in identities),
    ]


def _moodle(book: _Book, notices: list[str]) -> list[Sequence[str]]:
    keys: dict[str, Callable[[Student], str]] = {
        "ID number": book.number,
        "Email address": lambda student: student.email,
        "Username": lambda student: student.username,
    }
    # One row that Moodle cannot match aborts the import, so the key must be there on every row.
    graded = [student for student in book.roster.students if book.grade(student)]
    best = max(
        keys,
        key=lambda title: (
            all(map(keys[title], graded)),
            sum(map(bool, map(keys[title], book.roster.students))),
        ),
    )
    students = _keyed(book, keys[best], "ID number, email or username", "Moodle")
    complete = {title: key for title, key in keys.items() if all(map(key, students))}
    notices.append(
        f"on import, map {best} to {best}, and {book.title} to a grade item out of {book.possible:g}"
    )
    return [
        [*complete, book.title],
        *([*(key(s) for key in complete.values()), book.grade(s)] for s in students),
    ]


def _blackboard(book: _Book, notices: list[str]) -> list[Sequence[str]]:
    students = _keyed(book, lambda student: student.username, "Username", "Blackboard")
    existing = _existing(book, _BLACKBOARD_COLUMN, notices) or _BLACKBOARD_COLUMN.fullmatch(book.title)
    if existing is None:
        names = [c["name"] for c in map(_BLACKBOARD_COLUMN.fullmatch, book.roster.titles) if c]
        if book.chosen and names:
            message = f"has no column called {book.title}; it has {listed(names)}{suggest(book.title, names)}"
            raise InputError(message, book.roster.place)
        notices.append(
            f"Blackboard will make {book.title} a text column worth no points; to fill a graded column, "
            "create it there, download the Grade Center again as the roster, and name it with --column"
        )
    title = existing[0] if existing else book.title
    return [
        ["Username", "Student ID", title],
        *([s.username, book.number(s), book.grade(s)] for s in students),
    ]


def _d2l(book: _Book, notices: list[str]) -> list[Sequence[str]]:
    students = _keyed(book, lambda s: book.number(s) or s.username, "OrgDefinedId or Username", "D2L")
    existing = _existing(book, _D2L_COLUMN, notices) or _D2L_COLUMN.fullmatch(book.title)
    if existing is None:
        notices.append(f"if D2L offers to create {book.title}, make it numeric and out of {book.possible:g}")
    every: dict[str, Callable[[Student], str]] = {
        "OrgDefinedId": book.number,
        "Username": lambda s: s.username,
    }
    keys = {title: key for title, key in every.items() if any(map(key, students))}
    return [
        [*keys, f"{existing['name'] if existing else book.title} Points Grade", "End-of-Line Indicator"],
        *([*(key(s) and f"#{key(s)}" for key in keys.values()), book.grade(s), "#"] for s in students),
    ]


_WRITERS: Mapping[Platform, Callable[[_Book, list[str]], list[Sequence[str]]]] = {
    "canvas": _canvas,
    "moodle": _moodle,
    "blackboard": _blackboard,
    "d2l": _d2l,
}
