"""Reading a class list, whether a platform exported it or someone typed it."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, islice
from pathlib import Path

from stepmark.classfiles import limits
from stepmark.classfiles.cells import Row, tidy, unguard
from stepmark.classfiles.contents import Judged, judge
from stepmark.classfiles.directory import name_key
from stepmark.classfiles.headers import (
    IDENTITY,
    RECOGNISED,
    Columns,
    bare_key,
    check_named,
    find_roles,
    identity_rank,
    nobody_named,
    read_identity,
    title_key,
)
from stepmark.classfiles.linking import alike, updated
from stepmark.classfiles.looks import is_footer, is_key
from stepmark.classfiles.non_students import NOTE, Sieve, has_left
from stepmark.classfiles.tables import Table, listed, read_tables
from stepmark.errors import Fault, InputError, Place
from stepmark.students import Student

_CANVAS = ("Student", "ID", "SIS User ID", "SIS Login ID", "Integration ID", "Root Account", "Section")
_ROUNDED = re.compile(r"\d[.,]\d+E\+\d+", re.IGNORECASE)
_NUMBER_IN_NAME = re.compile(r"\(([A-Za-z]{0,3}\d{4,})\)$")
_POINTS = re.compile(r"\s*\d[\d., ]*")
_MOST_FAULTS = 20
# Stands in `Roster.worths` for the one assignment of a Moodle grading worksheet.
WORKSHEET = "Grade"


@dataclass(frozen=True)
class Roster:
    """A class, in the order of its file. The mappings are by student id.

    `numbers` holds the ids that came from an id column, not from a username, an email or a name.
    `canvas` holds a Canvas export's identity cells by title, and `titles` the file's header.
    `cells` holds each student's filled cells by title, and `worths` a gradebook column's points.
    """

    students: tuple[Student, ...]
    notices: tuple[str, ...] = ()
    papers: Mapping[str, str] = field(default_factory=dict)
    numbers: frozenset[str] = frozenset()
    canvas: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    titles: tuple[str, ...] = ()
    place: Place | None = None
    cells: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    worths: Mapping[str, str] = field(default_factory=dict)
    taken: str = ""  # which columns gave the ids and the names, in words


@dataclass(frozen=True)
class _Entry:
    student: Student
    place: Place
    numbered: bool
    paper: str
    canvas: Mapping[str, str]
    cells: Mapping[str, str]
    left: str


@dataclass(frozen=True)
class _Sheet:
    """A table, once its columns have been judged."""

    table: Table
    rows: Sequence[Row]
    judged: Judged
    canvas: Mapping[str, int]

    @property
    def identity(self) -> set[str]:
        return {
            "name" if role in ("first", "last") else role for role in self.judged.roles if role in IDENTITY
        }

    def titled(self, *roles: str) -> str:
        found = (self.judged.roles[role] for role in roles if role in self.judged.roles)
        return " and ".join(
            f'"{title}"' if (title := self.table.titles[i]) else f"column {i + 1}" for i in found
        )

    @property
    def name_columns(self) -> str:
        both = {"first", "last"} <= self.judged.roles.keys()
        return ("" if both else self.titled("name")) or self.titled("first", "last")

    @property
    def id_columns(self) -> str:
        keys = map(self.titled, ("id", "username", "email", "internal"))
        return next(filter(None, keys), self.name_columns)

    @cached_property
    def points_row(self) -> Row | None:
        """Canvas's Points Possible, in whatever language: an early row with numbers, and nobody's keys."""
        keys = [index for title, index in self.canvas.items() if title != "Student"]
        unkeyed = (row for row in self.rows[:3] if keys and not any(row[1][i].strip() for i in keys))
        return next((row for row in unkeyed if any(map(_POINTS.fullmatch, row[1]))), None)

    @cached_property
    def by_name(self) -> bool:
        """Whether the names serve as ids."""
        return self.id_columns == self.name_columns


def read_roster(path: Path, columns: Columns = RECOGNISED) -> Roster:
    """Read a roster. Sheets of a workbook that identify students in the same way are one class."""
    tables, notices = read_tables(path, lambda titles: identity_rank(titles, columns))
    check_named(tables, columns)
    best = max(tables, key=lambda table: table.rank)
    sheets = [_sheet(table, columns, notices) for table in tables if table.rank or table is best]
    main = max(sheets, key=lambda sheet: sheet.table.rank)
    # A second section's sheet may lack the emails, but a sheet of ids alone is some other list.
    keys = main.identity - {"email", "username"} if "id" in main.identity else main.identity
    sheets = [sheet for sheet in sheets if keys <= sheet.identity <= main.identity]
    for table in (table for table in tables if all(table.place != sheet.table.place for sheet in sheets)):
        notices.append(f"{table.place.file}: left out, as its columns are not those of {best.place.file}")
    faults: list[Fault] = []
    seen = _merged(
        [e for sheet in sheets for e in _entries(sheet, columns, notices, faults)], notices, faults
    )
    if len(faults) > _MOST_FAULTS:
        faults[_MOST_FAULTS:] = [Fault(f"and {len(faults) - _MOST_FAULTS:,} more", Place(str(path)))]
    if faults:
        raise InputError(faults)
    if not seen:
        raise InputError("lists no students; add a row for each under the header", best.place)
    if left := [f"{id_} ({entry.left})" for id_, entry in seen.items() if entry.left]:
        notices.append(
            f"{path}: kept, though they may have left: {listed(left, 100)}; delete a row to leave it out"
        )
    return Roster(
        students=tuple(entry.student for entry in seen.values()),
        notices=(*notices, *_inferences(main)),
        papers={id_: entry.paper for id_, entry in seen.items() if entry.paper},
        numbers=frozenset(id_ for id_, entry in seen.items() if entry.numbered),
        canvas={id_: entry.canvas for id_, entry in seen.items() if entry.canvas},
        titles=main.table.titles,
        place=Place(str(path)),
        cells={id_: entry.cells for id_, entry in seen.items()},
        worths=_worths(main),
        taken=f"ids from {main.id_columns}, "
        + (f"names from {n}" if (n := main.name_columns) else "no names"),
    )


def _sheet(table: Table, columns: Columns, notices: list[str]) -> _Sheet:
    if not table.rank and len(table.titles) == 1:
        table = _bare_list(table, notices)
    rows = list(islice(table.rows, limits.STUDENTS + 1))
    if len(rows) > limits.STUDENTS:
        raise InputError(f"has more than the limit of {limits.STUDENTS:,} students; split it", table.place)
    found = table
    if not table.rank and any(map(is_key, table.titles)):
        notices.append(f"{table.place}: has no header, so this row was taken as a student")
        rows.insert(0, (table.place.line or 1, list(table.titles)))
        table = replace(table, titles=("",) * len(table.titles))
    roles, canvas = find_roles(table.titles, columns), _canvas_columns(table, rows)
    if canvas and columns.id is None:
        roles = {role: index for role, index in roles.items() if index != canvas["ID"]}
        roles["internal"] = canvas["ID"]
    judged = judge(table.titles, [cells for _, cells in rows], roles, columns)
    if not table.rank and judged.inferred.isdisjoint(("id", "email")):
        raise nobody_named(found)
    return _Sheet(table, rows, judged, canvas)


def _inferences(sheet: _Sheet) -> Iterator[str]:
    file, inferred = sheet.table.place.file, sheet.judged.inferred
    if "id" in inferred:
        yield f"{file}: {sheet.titled('id')} was taken as the id; --id-column names another"
    if not inferred.isdisjoint(("name", "first")):
        yield f"{file}: the names were taken from {sheet.name_columns}; --name-column names another"
    if others := [t for i, t in enumerate(sheet.table.titles) if t and i not in sheet.judged.roles.values()]:
        if sheet.by_name:
            yield f"{file}: the names serve as ids; if one of {listed(others, 8)} is the id, give --id-column"
        elif not sheet.name_columns:
            yield f"{file}: found no names; if they are in one of {listed(others, 8)}, give --name-column"


def _merged(entries: Iterable[_Entry], notices: list[str], faults: list[Fault]) -> dict[str, _Entry]:
    """Each student once. Rows with one id are one student if nothing else in them says otherwise."""
    seen: dict[str, _Entry] = {}
    twice: dict[str, Place] = {}
    namesakes: dict[str, dict[str, str]] = {}
    for entry in entries:
        new = entry.student
        # Another sheet may have lost a number's zeros, or have no numbers.
        own = namesakes.setdefault(name_key(new.name), {}) if new.name not in ("", new.id) else {}
        keys = [key.casefold().lstrip("0") for key in (new.id, new.username, new.email) if key]
        same = (own[key] for key in keys if key in own and alike(seen[own[key]].student, new))
        id_ = new.id if new.id in seen else next(same, new.id)
        own |= dict.fromkeys(keys, id_)
        if (first := seen.setdefault(id_, entry)) is entry:
            continue
        # Two rows that have only a name in common may well be two people.
        if new.id == new.name or not alike(first.student, new):
            cure = "remove one row, or give each its own id"
            faults.append(Fault(f"{new.id} is already at {first.place}; {cure}", entry.place))
        elif first.paper and entry.paper and first.paper.casefold() != entry.paper.casefold():
            faults.append(
                Fault(f"{new.id} has paper {first.paper} at {first.place}; correct one", entry.place)
            )
        else:
            # Someone who has changed sections is dropped from one of them.
            now, other = (entry, first) if first.left and not entry.left else (first, entry)
            student = updated(updated(first.student, other.student), now.student)
            paper, cells = now.paper or other.paper, {**other.cells, **now.cells}
            seen[id_] = replace(now, student=student, numbered=first.numbered, paper=paper, cells=cells)
            twice.setdefault(id_, entry.place)
    if twice:
        again = listed(f"{id_} ({place})" for id_, place in twice.items())
        notices.append(f"listed more than once, and merged into one student: {again}")
    return seen


def _worths(sheet: _Sheet) -> dict[str, str]:
    """What Canvas's Points Possible row, or the Maximum Grade of Moodle's worksheet, says of each column."""
    titles = sheet.table.titles
    if row := sheet.points_row:
        return {title: tidy(cell) for title, cell in zip(titles, row[1], strict=True) if cell}
    keys = [title_key(title) for title in titles]
    if "maximumgrade" in keys and sheet.rows:
        return {WORKSHEET: tidy(sheet.rows[0][1][keys.index("maximumgrade")])}
    return {}


def _bare_list(table: Table, notices: list[str]) -> Table:
    """Give a header to a single column of ids, emails or names."""
    rows = list(table.rows)

    def kind(text: str) -> str:
        return "email" if "@" in text else "name" if " " in tidy(text) or text.isalpha() else "id"

    kinds = {kind(cells[0]) for _, cells in rows if not is_footer(tidy(cells[0]))} or {kind(table.titles[0])}
    if len(kinds) == 1 and kind(table.titles[0]) not in kinds:
        notices.append(f'{table.place}: "{table.titles[0]}" was taken as the header')
    else:
        notices.append(f'{table.place}: has no known header, so "{table.titles[0]}" was taken as a student')
        rows.insert(0, (table.place.line or 1, [table.titles[0]]))
    return replace(table, titles=(kinds.pop() if len(kinds) == 1 else "name",), rank=1, rows=iter(rows))


def _entries(sheet: _Sheet, columns: Columns, notices: list[str], faults: list[Fault]) -> list[_Entry]:
    table, roles, canvas = sheet.table, sheet.judged.roles, sheet.canvas
    everyone = [read_identity(cells, roles, table.at(line)) for line, cells in sheet.rows]
    sieve = Sieve(everyone, roles, bool(canvas))
    entries, left_out, unnumbered = [], [], []
    for who, (line, cells) in zip(everyone, sheet.rows, strict=True):
        place = table.at(line)
        if canvas and columns.name is None:
            last, _, first = who.name.rpartition(", ")
            who = replace(who, name=f"{first} {last}".strip())
        if canvas and not cells[canvas["ID"]].strip() and title_key(str(who)) in ("", "pointspossible"):
            continue
        if (line, cells) == sheet.points_row:
            continue
        if reason := sieve.reason(who, cells):
            shown = tidy(" ".join(cells)[:200]) if reason == NOTE else who.name or str(who) or f"row {line}"
            left_out.append(f"{shown} ({reason})")
            continue
        titled = "id" in roles and "id" not in sheet.judged.inferred
        id_ = who.id or who.username or who.email or who.internal or ("" if titled else who.name)
        if not id_:
            faults.append(
                Fault(f"{who.name} has no id, username or email; add one, or remove the row", place)
            )
        elif _ROUNDED.fullmatch(id_) or (who.id and getattr(cells[roles["id"]], "doubt", "")):
            cure = "export the roster again, or format the column as text and retype it"
            faults.append(Fault(f"a spreadsheet has changed this id into {id_}; {cure}", place))
        else:
            texts = [cell and tidy(unguard(cell[: limits.IDENTITY_LENGTH])) for cell in cells]
            more = (bare_key(texts[i]) for i in sheet.judged.aliases)
            aliases = dict.fromkeys((who.internal, *more, *_NUMBER_IN_NAME.findall(who.name)))
            student = Student(
                id_, who.name, who.username, who.email, tuple(a for a in aliases if a not in ("", id_))
            )
            # A platform need not know a number that was found by its looks alone.
            numbered = bool(who.id) and (titled or not (who.username or who.email))
            paper = texts[roles["paper"]] if "paper" in roles else ""
            echo = {title: tidy(cells[index]) for title, index in canvas.items()}
            filled = {title: text for title, text in zip(table.titles, texts, strict=True) if title and text}
            entries.append(_Entry(student, place, numbered, paper, echo, filled, has_left(filled)))
            if ("id" in roles and not who.id) or (id_ == who.name and not sheet.by_name):
                unnumbered.append(id_)
    if left_out:
        notices.append(f"{table.place.file}: left out {listed(left_out)}")
    if unnumbered:
        notices.append(
            f"{table.place.file}: no id, so known by username, email or name: {listed(unnumbered)}"
        )
    return entries


def _canvas_columns(table: Table, rows: list[Row]) -> dict[str, int]:
    """Where a Canvas export's identity columns are, in Canvas's order; nothing for another file."""
    places = {key: index for index, key in enumerate(map(title_key, table.titles))}
    found = {title: places[title_key(title)] for title in _CANVAS if title_key(title) in places}
    cells: Iterable[str] = chain.from_iterable(cells for _, cells in rows[:3])
    marked = "SIS User ID" in found or "SIS Login ID" in found or "pointspossible" in map(title_key, cells)
    return found if marked and "ID" in found else {}
