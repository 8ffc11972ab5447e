"""Reading a class list, whether a platform exported it or someone typed it."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path

from stepmark.classfiles import limits
from stepmark.classfiles.cells import Row, tidy, unguard
from stepmark.classfiles.headers import (
    RECOGNISED,
    Columns,
    Identity,
    check_named,
    find_roles,
    identity_rank,
    nobody_named,
    read_identity,
    title_key,
)
from stepmark.classfiles.tables import Table, listed, read_tables
from stepmark.errors import Fault, InputError, Place
from stepmark.students import Student

_CANVAS = ("Student", "ID", "SIS User ID", "SIS Login ID", "Integration ID", "Root Account", "Section")
_STAFF = re.compile(
    r"\b(instructor|teacher|ta|teaching assistant|grader|reader|tutor|lecturer|professor|observer|designer"
    r"|manager|admin|administrator|staff|course builder|trainer|dozent|enseignant|profesor|docente)\b"
)
_FOOTER = re.compile(r"(total|count|average|overall average|generated|exported|printed)\b(?![-_@.])", re.I)
_ROUNDED = re.compile(r"\d[.,]\d+E\+\d+", re.IGNORECASE)
_MOST_FAULTS = 20


@dataclass(frozen=True)
class Roster:
    """A class, in the order of its file. The mappings are by student id.

    `numbers` holds the ids that came from an id column, not from a username, an email or a name.
    `canvas` holds a Canvas export's identity cells by title, and `titles` the file's header.
    """

    students: tuple[Student, ...]
    notices: tuple[str, ...] = ()
    papers: Mapping[str, str] = field(default_factory=dict)
    numbers: frozenset[str] = frozenset()
    canvas: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    titles: tuple[str, ...] = ()
    place: Place | None = None


@dataclass(frozen=True)
class _Entry:
    student: Student
    place: Place
    numbered: bool
    paper: str
    canvas: Mapping[str, str]


def read_roster(path: Path, columns: Columns = RECOGNISED) -> Roster:
    """Read a roster. Sheets of a workbook that share its header are one class."""
    tables, notices = read_tables(path, lambda titles: identity_rank(titles, columns))
    check_named(tables, columns)
    best = max(tables, key=lambda table: table.rank)
    if not best.rank:
        tables = [_bare_list(table, notices) if table is best else table for table in tables]
        best = max(tables, key=lambda table: table.rank)
    entries: list[_Entry] = []
    faults: list[Fault] = []
    for table in tables:
        if find_roles(table.titles, columns).keys() == find_roles(best.titles, columns).keys():
            entries += _entries(table, columns, notices, faults)
        else:
            notices.append(f"{table.place.file}: left out, as its columns are not those of {best.place.file}")
    seen: dict[str, _Entry] = {}
    for entry in entries:
        if (first := seen.setdefault(entry.student.id, entry)) is not entry:
            message = (
                f"{entry.student.id} is already at {first.place}; remove one row, or give each its own id"
            )
            faults.append(Fault(message, entry.place))
    if len(faults) > _MOST_FAULTS:
        faults[_MOST_FAULTS:] = [Fault(f"and {len(faults) - _MOST_FAULTS:,} more", Place(str(path)))]
    if faults:
        raise InputError(faults)
    if not entries:
        raise InputError("lists no students; add a row for each under the header", best.place)
    return Roster(
        students=tuple(entry.student for entry in entries),
        notices=tuple(notices),
        papers={id_: entry.paper for id_, entry in seen.items() if entry.paper},
        numbers=frozenset(id_ for id_, entry in seen.items() if entry.numbered),
        canvas={id_: entry.canvas for id_, entry in seen.items() if entry.canvas},
        titles=best.titles,
        place=Place(str(path)),
    )


def _bare_list(table: Table, notices: list[str]) -> Table:
    """Give a header to a single column of ids, emails or names."""
    if len(table.titles) != 1:
        raise nobody_named(table)
    rows = list(table.rows)

    def kind(text: str) -> str:
        return "email" if "@" in text else "name" if " " in tidy(text) or text.isalpha() else "id"

    kinds = {kind(cells[0]) for _, cells in rows} or {kind(table.titles[0])}
    if len(kinds) == 1 and kind(table.titles[0]) not in kinds:
        notices.append(f'{table.place}: "{table.titles[0]}" was taken as the header')
    else:
        notices.append(f'{table.place}: has no known header, so "{table.titles[0]}" was taken as a student')
        rows.insert(0, (table.place.line or 1, [table.titles[0]]))
    return replace(table, titles=(kinds.pop() if len(kinds) == 1 else "name",), rank=1, rows=iter(rows))


def _entries(table: Table, columns: Columns, notices: list[str], faults: list[Fault]) -> list[_Entry]:
    roles = find_roles(table.titles, columns)
    rows: list[Row] = []
    for row in table.rows:
        rows.append(row)
        if len(rows) > limits.STUDENTS:
            raise InputError(
                f"has more than the limit of {limits.STUDENTS:,} students; split it", table.place
            )
    canvas = _canvas_columns(table, rows)
    if canvas and columns.id is None and roles.get("id") == canvas["ID"]:
        del roles["id"]
    entries, left_out, unnumbered = [], [], []
    for line, cells in rows:
        place = table.at(line)
        who = read_identity(cells, roles, place)
        echo = {title: tidy(cells[index]) for title, index in canvas.items()}
        if canvas and columns.name is None:
            last, _, first = who.name.rpartition(", ")
            who = replace(who, name=f"{first} {last}".strip())
        if canvas and not echo["ID"] and (not str(who) or title_key(who.name) == "pointspossible"):
            continue
        if reason := _not_a_student(who, cells, roles, bool(canvas)):
            left_out.append(f"{who.name or who} ({reason})" if str(who) else f"row {line} ({reason})")
            continue
        id_ = who.id or who.username or who.email or echo.get("ID") or ("" if "id" in roles else who.name)
        if not id_:
            faults.append(
                Fault(f"{who.name} has no id, username or email; add one, or remove the row", place)
            )
        elif _ROUNDED.fullmatch(id_) or (who.id and getattr(cells[roles["id"]], "doubt", "")):
            cure = "export the roster again, or format the column as text and retype it"
            faults.append(Fault(f"a spreadsheet has changed this id into {id_}; {cure}", place))
        else:
            paper = tidy(unguard(cells[roles["paper"]])) if "paper" in roles else ""
            student = Student(id_, who.name, who.username, who.email)
            entries.append(_Entry(student, place, bool(who.id), paper, echo))
            if "id" in roles and not who.id:
                unnumbered.append(id_)
    if left_out:
        notices.append(f"{table.place.file}: left out {listed(left_out)}")
    if unnumbered:
        notices.append(f"{table.place.file}: no id, so known by username or email: {listed(unnumbered)}")
    return entries


def _canvas_columns(table: Table, rows: list[Row]) -> dict[str, int]:
    """Where a Canvas export's identity columns are, in its order; nothing for another file."""
    wanted = {title_key(title): title for title in _CANVAS}
    found = {wanted[key]: i for i, key in enumerate(map(title_key, table.titles)) if key in wanted}
    cells: Iterable[str] = chain.from_iterable(cells for _, cells in rows[:3])
    marked = "SIS User ID" in found or "SIS Login ID" in found or "pointspossible" in map(title_key, cells)
    return found if marked and "ID" in found else {}


def _not_a_student(who: Identity, cells: list[str], roles: Mapping[str, int], canvas: bool) -> str:
    if not str(who) or set("".join(cells)) <= set("-=_`*+ "):
        return "names nobody"
    if canvas and who.name == "Test Student" and not who.id:
        return "Canvas's test student"
    if who.username.endswith("_previewuser"):
        return "Blackboard's preview user"
    role = tidy(cells[roles["role"]]) if "role" in roles else ""
    if _STAFF.search(role.lower()) and "student" not in role.lower():
        return role
    filled = [cell for cell in cells if cell.strip()]
    if filled[0].startswith("# ") or (_FOOTER.match(filled[0].strip()) and len(filled) < max(len(cells), 3)):
        return "a note or a total"
    return ""
