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
from stepmark.classfiles.gradebook_columns import TITLES, Column, existing, names
from stepmark.classfiles.linking import check_ids, link
from stepmark.classfiles.roster import Roster
from stepmark.classfiles.tables import listed
from stepmark.errors import InputError, suggest
from stepmark.students import Student

Platform = Literal["canvas", "moodle", "blackboard", "d2l"]

_CANVAS_IGNORES = re.compile(r"(current|final|override) (score|points|grade|status)", re.IGNORECASE)
_KEY_TITLES = frozenset(("ID number", "Email address", "Username", "Student ID", "OrgDefinedId"))
_TOTAL = re.compile(r"(-?\d+\.\d{2,4}|EX)?")
_GRADE = " (grade)"


@dataclass(frozen=True)
class _Book:
    """`totals` and `grades` are cells, by the roster's ids. Only those with a cell get a row."""

    roster: Roster
    title: str
    chosen: bool
    column: Column | None
    possible: float
    totals: Mapping[str, str]
    grades: Mapping[str, str] | None

    @property
    def students(self) -> list[Student]:
        return [student for student in self.roster.students if student.id in self.totals]

    @property
    def name(self) -> str:
        return self.column.name if self.column else self.title

    def titles(self, total: str, grade: str) -> list[str]:
        return [total] if self.grades is None else [total, grade]

    def cells(self, student: Student) -> list[str]:
        return self.titles(self.totals[student.id], (self.grades or {}).get(student.id, ""))

    def number(self, student: Student) -> str:
        return student.id if student.id in self.roster.numbers else ""


def gradebook(
    to: Platform,
    roster: Roster,
    *,
    title: str,
    possible: float,
    totals: Mapping[str, float],
    grades: Mapping[str, str] | None = None,
    column: str | None = None,
    students: Iterable[Student] = (),
    scale: bool = False,
    out_of: float | None = None,
) -> tuple[bytes, tuple[str, ...]]:
    """The file to import, and notices. A student with no total gets no row, as an empty cell clears a score.

    `column` names the gradebook's column, by title or number, where it is not called `title`.
    `students` are the people whose ids key `totals`, so that a roster which knows them by other ids
    can be matched. Totals are scaled to `out_of`, or with `scale` to the column's worth.
    """
    notices: list[str] = []
    owners, name = _match(roster, totals, students, notices), tidy(column or title) or "Exam"
    found = existing(to, roster, name)
    if (
        found is None
        and to != "moodle"
        and (column or to != "canvas")
        and (typed := TITLES[to].fullmatch(name))
    ):
        found = Column(name, typed["name"], None)
    worth = _worth(found, name, possible, scale, out_of, notices)
    points = {id_: totals[owner] * (worth / possible if possible else 1) for id_, owner in owners.items()}
    if outside := [id_ for id_, total in points.items() if not 0 <= round(total, 4) <= round(worth, 4)]:
        notices.append(f"the platform may refuse totals outside 0 to {worth:g}: {listed(outside)}")
    cells = {id_: _points(total) for id_, total in points.items()}
    held = {
        id_: text for id_, own in roster.cells.items() if found and (text := own.get(found.title, "-")) != "-"
    }
    if replaced := [
        f"{id_} ({held[id_]})" for id_ in cells if id_ in held and not _same(held[id_], points[id_])
    ]:
        notices.append(f"the upload replaces what the export has for {listed(replaced)}")
    if to == "canvas":
        cells |= {id_: "EX" for id_, text in held.items() if text.upper() == "EX" and id_ not in cells}
    letters = grades and {id_: grades[owners[id_]] if id_ in owners else cell for id_, cell in cells.items()}
    book = _Book(roster, name, bool(column), found, worth, cells, letters)
    rows = _WRITERS[to](book, notices)
    return csv_bytes(rows, quote_all=to == "blackboard"), tuple(notices)


def _same(text: str, points: float) -> bool:
    try:
        return abs(float(text.replace(",", ".")) - points) <= 0.00501
    except ValueError:
        return False


def _worth(
    column: Column | None, name: str, possible: float, scale: bool, out_of: float | None, notices: list[str]
) -> float:
    """What the totals are to be out of."""
    stated = column.worth if column else None
    if out_of is not None and not 0 < out_of <= 1e6:
        raise InputError(f"--out-of must be above 0 and at most 1,000,000, not {out_of:g}")
    if scale and not (out_of or stated):
        raise InputError(f"the roster does not say what the column {name} is worth; say so with --out-of")
    worth = out_of or (stated if scale and stated else possible)
    if column and stated is not None and abs(stated - worth) > 0.005:
        ours = f"the exam is out of {possible:g}" if out_of is None else f"--out-of says {out_of:g}"
        offer = f"; --scale scales them to {stated:g}" if stated and out_of is None else ""
        notices.append(
            f"the column {column.name} is out of {stated:g}, but {ours}. "
            f"The column keeps its worth, and the totals are written out of {worth:g}{offer}"
        )
    elif worth != possible:
        notices.append(f"the totals were scaled from {possible:g} to {worth:g}")
    return worth


def is_gradebook(data: bytes) -> bool:
    """Whether a file has the shape that `gradebook` gives it: a platform's keys, and one column of totals."""
    if not data.startswith(codecs.BOM_UTF8):
        return False
    try:
        header, *rows = csv.reader(io.StringIO(data.decode("utf-8-sig"), newline=""))
    except (ValueError, csv.Error):
        return False
    keys = [title for title in header if title != "End-of-Line Indicator" and _GRADE not in title][:-1]
    if not keys or not (_KEY_TITLES.issuperset(keys) or (keys[0], keys[-1]) == ("Student", "Section")):
        return False
    return all(len(row) == len(header) and _TOTAL.fullmatch(row[len(keys)]) for row in rows)


def _match(
    roster: Roster, totals: Mapping[str, float], students: Iterable[Student], notices: list[str]
) -> dict[str, str]:
    """For each id of the roster that has a total, the id under which it has it."""
    directory = Directory(roster.students)
    known = {id_: Student(id_) for id_ in totals} | {student.id: student for student in students}
    check_ids(roster.students, list(known.values()), roster.place)
    links = link(roster.students, known.values())
    linked = {student.id: listed_id for listed_id, student in links.items()}
    owners: dict[str, str] = {}
    missing = []
    for id_ in totals:
        student = known[id_]
        match = directory.match(id_, student.username, student.email)
        if match.notice and (match.student or id_ not in linked):
            notices.append(match.notice)
        if (listed_id := linked.get(id_) or (match.student.id if match.student else None)) is None:
            missing.append(id_)
        elif (other := owners.setdefault(listed_id, id_)) != id_:
            message = f"{other} and {id_} both have marks, and both match {listed_id}"
            raise InputError(f"{message}; correct the roster or the answers", roster.place)
    if missing and not owners:
        raise InputError(
            f"none of the marked students ({listed(missing, 3)}) is on this roster; "
            "give an export of the same class that has their ids, usernames or emails",
            roster.place,
        )
    if missing:
        notices.append(f"marked but not on the roster, so left out of the gradebook: {listed(missing, 100)}")
    return owners


def _points(number: float) -> str:
    return re.sub("0{1,2}$", "", f"{round(number, 4) + 0.0:.4f}")


def _keyed(book: _Book, key: Callable[[Student], str], needs: str, platform: str) -> list[Student]:
    """The students who have a total, each of whom must have the key."""
    if lacking := [student.id for student in book.students if not key(student)]:
        raise InputError(
            f"{platform} matches students by {needs}, which is missing for {listed(lacking, 5)}; "
            f"give {platform}'s own export of the class with --roster",
            book.roster.place,
        )
    return book.students


def _grade_title(to: str, book: _Book) -> str:
    column = existing(to, book.roster, book.name + _GRADE)
    return column.title if column else book.name + _GRADE


def _canvas(book: _Book, notices: list[str]) -> list[Sequence[str]]:
    title = book.column.title if book.column else book.title
    if ignored := _CANVAS_IGNORES.search(title):
        notices.append(
            f'Canvas ignores a column whose title contains "{ignored[0]}"; name another with --column'
        )
    identities = [(book.roster.canvas.get(s.id, {}), s) for s in book.students]
    # Canvas gives an assignment that it already has whatever worth this row states.
    worth = book.column.worth if book.column else book.possible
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
    if worth is None or not (book.column or book.roster.canvas) or (book.chosen and not book.column):
        worth = None
        notices.append(
            f"the roster does not say what {book.name} is worth in Canvas, so the file leaves that alone; "
            f"the totals are out of {book.possible:g}{suggest(book.title, names('canvas', book.roster))}"
        )
    if book.grades:
        notices.append(f"import {book.name}{_GRADE} into an assignment that shows letter grades, or skip it")
    exported = dict.fromkeys(key for cells, _ in identities for key in cells)
    keys = ["Student", *(key for key in exported if key not in ("Student", "Section")), "Section"]
    return [
        [*keys, *book.titles(title, _grade_title("canvas", book))],
        [
            "    Points Possible",
            *[""] * (len(keys) - 1),
            *book.titles("" if worth is None else _points(worth), ""),
        ],
        *([*(cells.get(key, "") for key in keys), *book.cells(student)] for cells, student in identities),
    ]


def _moodle(book: _Book, notices: list[str]) -> list[Sequence[str]]:
    keys: dict[str, Callable[[Student], str]] = {
        "ID number": book.number,
        "Email address": lambda student: student.email,
        "Username": lambda student: student.username,
    }
    # One row that Moodle cannot match aborts the import, so the key must be there on every row.
    everyone = book.roster.students
    best = max(keys, key=lambda t: (all(map(keys[t], book.students)), sum(map(bool, map(keys[t], everyone)))))
    students = _keyed(book, keys[best], "ID number, email or username", "Moodle")
    complete = {title: key for title, key in keys.items() if all(key(s) for s in everyone if keys[best](s))}
    item = "its grade item" if book.column and book.column.worth else f"a grade item out of {book.possible:g}"
    notices.append(
        f"on import, map {best} to {best}, and {book.name} to {item}"
        + f", and {book.name}{_GRADE} to its feedback" * bool(book.grades)
    )
    return [
        [*complete, *book.titles(book.name, book.name + _GRADE)],
        *([*(key(s) for key in complete.values()), *book.cells(s)] for s in students),
    ]


def _blackboard(book: _Book, notices: list[str]) -> list[Sequence[str]]:
    students = _keyed(book, lambda student: student.username, "Username", "Blackboard")
    if book.column is None:
        if book.chosen and (known := names("blackboard", book.roster)):
            message = f"has no column called {book.title}; it has {listed(known)}{suggest(book.title, known)}"
            raise InputError(message, book.roster.place)
        notices.append(
            f"Blackboard will make {book.title} a text column worth no points; to fill a graded column, "
            "create it there, download the Grade Center again as the roster, and name it with --column"
        )
    title = book.column.title if book.column else book.title
    return [
        ["Username", "Student ID", *book.titles(title, _grade_title("blackboard", book))],
        *([s.username, book.number(s), *book.cells(s)] for s in students),
    ]


def _d2l(book: _Book, notices: list[str]) -> list[Sequence[str]]:
    students = _keyed(book, lambda s: book.number(s) or s.username, "OrgDefinedId or Username", "D2L")
    if book.column is None:
        notices.append(f"if D2L offers to create {book.title}, make it numeric and out of {book.possible:g}")
    every: dict[str, Callable[[Student], str]] = {
        "OrgDefinedId": book.number,
        "Username": lambda s: s.username,
    }
    keys = {title: key for title, key in every.items() if any(map(key, students))}
    titles = book.titles(f"{book.name} Points Grade", f"{book.name}{_GRADE} Text Grade")
    return [
        [*keys, *titles, "End-of-Line Indicator"],
        *([*(key(s) and f"#{key(s)}" for key in keys.values()), *book.cells(s), "#"] for s in students),
    ]


_WRITERS: Mapping[Platform, Callable[[_Book, list[str]], list[Sequence[str]]]] = {
    "canvas": _canvas,
    "moodle": _moodle,
    "blackboard": _blackboard,
    "d2l": _d2l,
}
