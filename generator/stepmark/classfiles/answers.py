"""Reading answer files, long or wide, and merging them into one script for each sitting."""

import gc
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import chain, islice
from operator import itemgetter
from pathlib import Path
from typing import NamedTuple

from stepmark.classfiles import limits
from stepmark.classfiles.absence import says_absent
from stepmark.classfiles.attendance import Attendance
from stepmark.classfiles.cells import BECAME_DATE, Stored, tidy, unguard
from stepmark.classfiles.headers import (
    IDENTITY,
    RECOGNISED,
    Columns,
    check_named,
    find_roles,
    identity_rank,
    is_canvas_analysis,
    nobody_named,
    read_identity,
)
from stepmark.classfiles.labels import Labels
from stepmark.classfiles.looks import is_name
from stepmark.classfiles.merging import Handed, merge_answers, scripts_of
from stepmark.classfiles.tables import Table, listed, read_tables
from stepmark.classfiles.times import read_moments
from stepmark.errors import InputError, Place
from stepmark.students import Answer, EmptyRow, Script, Student

# Columns of our own sheets, and the forms' book-keeping.
_ASIDE = re.compile(
    r"(units?|id|start time|last modified time|score|total score|total points|quiz feedback"
    r"|grade posted time|(points|feedback) - .*|.* \[(score|feedback)\])",
    re.IGNORECASE,
)
_CANVAS_ASIDE = re.compile(
    r"section.*|attempt|[\d.]+|n (in)?correct|elapsedtime|item(id|type)|earnedpoints|status|numberof.*"
    r"|noresponse|pointspossible|overallscore",
    re.IGNORECASE,
)
_ROWS_TRIED = 500
# How a spreadsheet writes 1/2 or 3-4 to CSV once it has made a date of it.
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_DATE = re.compile(
    rf"\d\d?[-. ]+{_MONTH}([-. ]+\d+)?|{_MONTH}[-. ]+\d\d"
    r"|(\d\d?([-/.])\d\d?\5\d{4}|\d{4}-\d\d-\d\d)( [\d:]+)?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Submissions:
    """The scripts of the students who handed something in, in the roster's order."""

    scripts: tuple[Script, ...]
    notices: tuple[str, ...] = ()
    empty_rows: tuple[EmptyRow, ...] = ()


class _Row(NamedTuple):
    paper: str
    place: Place
    found: list[tuple[str, Answer]]


@contextmanager
def _collector_paused() -> Iterator[None]:
    # Answers hold no cycles, and searching them for some takes nearly half the time of reading.
    running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if running:
            gc.enable()


@_collector_paused()
def read_answers(
    paths: Iterable[Path],
    *,
    students: Sequence[Student],
    labels: Collection[str],
    columns: Columns = RECOGNISED,
    open_class: bool = False,
) -> Submissions:
    """Read and merge answer files. Blank answers are left out of the scripts."""
    pile = _Pile(students, labels, columns, open_class)
    headers: list[Table] = []
    for path in paths:
        tables, notices = read_tables(path, pile.rank)
        pile.notices += notices
        headers += [replace(table, rows=iter(())) for table in tables]
        pile.items_read.clear()
        skipped = [table for table in tables if not pile.add(table)]
        if len(skipped) == len(tables):
            check_named(tables, columns)
            raise _unusable(max(tables, key=lambda table: table.rank), labels, columns)
        if pile.items_read and not any(pile.items_read.values()):
            raise InputError(
                f"none of its items ({listed(pile.items_read, 5)}) is on this exam's papers; check that "
                "the file and the folder are for the same exam, and name items as in answers-blank.csv",
                Place(str(path)),
            )
        pile.notices += [f"{table.place.file}: left out, as it has no answer columns" for table in skipped]
    if headers:
        check_named(headers, columns)
    scripts = pile.scripts()
    return Submissions(scripts, (*pile.notices, *pile.attendance.notices()), tuple(pile.empty_rows))


def read_answer(cell: str, place: Place) -> Answer | None:
    """The answer in a cell; None if it is blank."""
    if type(cell) is Stored:
        return Answer(str(cell), cell.number, cell.doubt, place)
    text = unguard(cell.strip()).strip()
    if len(text) > limits.ANSWER_LENGTH:
        limit = f"the limit of {limits.ANSWER_LENGTH:,} characters"
        raise InputError(f"an answer is longer than {limit}; shorten it", place)
    if not text or not (text.isascii() or tidy(text)):
        return None
    return Answer(text, None, BECAME_DATE if _DATE.fullmatch(text) else "", place)


def _unusable(table: Table, labels: Collection[str], columns: Columns) -> InputError:
    if not identity_rank(table.titles, columns):
        return nobody_named(table)
    example = min(labels, key=lambda label: (label.count("."), label), default="1.x")
    return InputError(
        f"no column holds answers (found {listed(filter(None, table.titles))}); use the columns "
        f"student_id, problem, item and answer, or start each title with its item's label, as in {example}",
        table.place,
    )


class _Pile:
    """Everything read so far."""

    def __init__(
        self, students: Sequence[Student], labels: Collection[str], columns: Columns, open_class: bool
    ) -> None:
        self.attendance = Attendance(students)
        self.notices: list[str] = []
        # How the file in hand spells the items that it answers, and the label of each that has one.
        self.items_read: dict[str, str | None] = {}
        self._labels = Labels(labels)
        self._columns = columns
        self._open = open_class
        self._has_roster = bool(students)
        self._handed: dict[str, list[Handed]] = {}
        self.empty_rows: list[EmptyRow] = []

    def rank(self, titles: list[str]) -> int:
        rank = identity_rank(titles, self._columns)
        long = {"item", "answer"} <= find_roles(titles, self._columns).keys()
        return (rank or 2 * long) + sum(self._label(title) is not None for title in titles)

    def _label(self, title: str) -> str | None:
        # Canvas puts the question's own number before its text.
        return self._labels.leading(re.sub(r"^\d+: ", "", title))

    def _keyed(self, table: Table, roles: dict[str, int], taken: Collection[int]) -> Table:
        """Where the columns titled as keys find nobody, make the id of one that holds the class's keys."""
        early = list(islice(table.rows, _ROWS_TRIED))

        def keys(index: int) -> set[str]:
            return {key for _, cells in early if (key := tidy(cells[index][: limits.IDENTITY_LENGTH]))}

        def agrees(index: int) -> bool:
            # A seat or a score may equal a short id by chance, and a name is no key.
            sure = (key for key in keys(index) if not (re.fullmatch(r"\d{1,3}", key) or is_name(key)))
            return 2 * sum(map(self.attendance.finds, sure)) > len(keys(index))

        titled = (key for role in ("id", "username", "email") if role in roles for key in keys(roles[role]))
        if self._has_roster and self._columns.id is None and not any(map(self.attendance.finds, titled)):
            used = {*taken, *(index for role, index in roles.items() if role != "name")}
            if found := [i for i in range(len(table.titles)) if i not in used and agrees(i)]:
                roles["id"], title = found[0], table.titles[found[0]] or f"column {found[0] + 1}"
                said = f"students were found by {title}, which agrees with the roster"
                self.notices.append(f"{table.place}: {said}")
        return replace(table, rows=chain(early, table.rows))

    def add(self, table: Table) -> bool:
        """Read a table; False if it is not one of answers."""
        roles = find_roles(table.titles, self._columns)
        wide = {
            index: label
            for index, title in enumerate(table.titles)
            if index not in roles.values() and (label := self._label(title))
        }
        long = "item" in roles and "answer" in roles
        if not table.rank or not (wide or long):
            return False
        table = self._keyed(table, roles, wide)
        if roles.keys().isdisjoint(IDENTITY):
            return False
        if not long:
            roles = {
                role: index for role, index in roles.items() if role not in ("problem", "item", "answer")
            }
        used = {*roles.values(), *(() if long else wide)}
        spare = [i for i, title in enumerate(table.titles) if i not in used and not _ASIDE.fullmatch(title)]
        if is_canvas_analysis(table.titles):
            spare = [i for i in spare if not _CANVAS_ASIDE.fullmatch(table.titles[i])]
        untitled = {index for index in spare if not table.titles[index]}
        self._read_rows(table, roles, {} if long else wide, untitled)
        if unmatched := [table.titles[i] or f"column {i + 1} (no title)" for i in spare if i not in untitled]:
            self.notices.append(f"{table.place}: these columns match no item: {listed(unmatched, 100)}")
        return True

    def _read_rows(
        self, table: Table, roles: Mapping[str, int], wide: Mapping[int, str], untitled: set[int]
    ) -> None:
        """Take in the rows. A column found to hold something is removed from `untitled`."""
        file = table.place.file
        admit = self._open or (not self._has_roster and "paper" in roles)
        who_cells = itemgetter(*(roles[role] for role in (*IDENTITY, "internal", "paper") if role in roles))
        item_cells = itemgetter(*(roles[role] for role in ("problem", "item") if role in roles), 0)
        time, answer_at = roles.get("time"), roles.get("answer", 0)
        form = frozenset(wide.values())
        known: dict[object, tuple[Student | None, str]] = {}
        untimed: dict[Student, list[_Row]] = {}
        seen_blank: set[object] = set()
        blank_papers = []
        timed = []
        items: dict[object, tuple[str | None, str]] = {}
        unmatched: dict[str, str] = {}
        for line, cells in table.rows:
            place = Place(file, line)
            if untitled:
                untitled -= {index for index in untitled if cells[index].strip()}
            found: list[tuple[str, Answer]] = []
            typed = False
            if wide:
                found = [
                    (name, a) for i, name in wide.items() if cells[i] and (a := read_answer(cells[i], place))
                ]
            elif answer := read_answer(cells[answer_at], place):
                item = item_cells(cells)[:-1]
                label, written = items.get(item) or items.setdefault(item, self._item(item))
                typed = True
                if label:
                    found = [(label, answer)]
                elif written not in unmatched:
                    lacks = "" if written[:1].isdigit() else ", no problem number"
                    unmatched[written] = f"{written} (row {line}{lacks})"
            stamp = cells[time].strip() if time is not None else ""
            key = who_cells(cells)
            if not (found or typed or (stamp and wide)):
                if "paper" in roles and key not in seen_blank:
                    seen_blank.add(key)
                    blank_papers.append((read_identity(cells, roles, place), _paper(cells, roles), place))
                continue
            if stamp or key not in known:
                who = read_identity(cells, roles, place)
                known[key] = self.attendance.find(who, place, admit=admit), _paper(cells, roles)
            student, paper = known[key]
            if student is None:
                continue
            if wide and says_absent((answer.text for _, answer in found), dashes=not stamp):
                self.empty_rows.append(EmptyRow(student, paper, True, place))
            elif stamp and (wide or found):
                handed = Handed(place, stamp, paper, form=form or frozenset([found[0][0]]))
                merge_answers(handed.answers, found)
                timed.append(handed)
                self._handed.setdefault(student.id, []).append(handed)
            else:
                untimed.setdefault(student, []).append(_Row(paper, place, found))
        blanks: dict[Student, list[_Row]] = {}
        for who, paper, place in blank_papers:
            if paper and (student := self.attendance.known(who)):
                blanks.setdefault(student, []).append(_Row(paper, place, []))
        for student in {**untimed, **blanks}:
            self._file(student, untimed.get(student, []), blanks.get(student, []), bool(wide))
        moments = read_moments(handed.stamp for handed in timed)
        for handed in timed:
            handed.moment = moments[handed.stamp]
        self.items_read |= {written: label for label, written in items.values()}
        self.items_read |= {label: label for label in form}
        if unmatched:
            self.notices.append(f"{file}: these items are on no paper: {listed(unmatched.values(), 100)}")

    def _item(self, cells: Sequence[str]) -> tuple[str | None, str]:
        """The label of a long-form row, and how the row spells it."""
        problem, item = (tidy(cell) for cell in ["", *cells][-2:])
        number = re.fullmatch(
            r"(?:problem|p|q|question)? ?0*(\d+)(?:[.,]0*)?(?:e\+?0+)?", problem, re.IGNORECASE
        )
        problem = number[1] if number else problem
        written = f"{problem}.{item}" if problem else item
        whole = not problem or item.startswith(f"{problem}.")
        return self._labels.whole(written) or (self._labels.whole(item) if whole else None), written

    def _file(self, student: Student, rows: list[_Row], blanks: list[_Row], wide: bool) -> None:
        """Take in a student's rows of one table that have no time, as one lot for each paper.

        `blanks` are the first rows with no answer that name each paper.
        """
        every = sorted([*blanks, *rows], key=lambda row: row.place.line or 0)
        named = [row for row in every if row.paper]
        # In the long form, the paper may be given on a student's first row alone.
        once = not wide and len(named) == 1 and named[0] is every[0]
        if rows and not any(row.paper for row in rows):
            _refuse_two_papers(student.id, blanks)
        lots: dict[str, Handed] = {}
        for row in rows:
            paper = named[0].paper if once else row.paper
            lot = lots.get(paper) or lots.setdefault(paper, Handed(row.place, paper=paper))
            merge_answers(lot.answers, row.found)
        for lot in lots.values():
            if says_absent((answer.text for answer in lot.answers.values()), dashes=True):
                self.empty_rows.append(EmptyRow(student, lot.paper, True, lot.place))
            else:
                self._handed.setdefault(student.id, []).append(lot)
        self.empty_rows += [EmptyRow(student, r.paper, False, r.place) for r in blanks if r.paper not in lots]

    def scripts(self) -> tuple[Script, ...]:
        """Settle resubmissions, and give each student who took part a script for each paper that they sat."""
        scripts: list[Script] = []
        for student in self.attendance.students:
            notices: list[str] = []
            scripts += scripts_of(student, self._handed.get(student.id, ()), notices)
            self.notices += notices
        away = {row.student.id: row.place for row in reversed(self.empty_rows) if row.absent}
        if absent := [f"{id_} ({place})" for id_, place in reversed(away.items()) if id_ not in self._handed]:
            self.notices.append(
                f"absent, not zero, as the row holds only dashes or a mark such as ABS: {listed(absent, 100)}"
            )
        return tuple(scripts)


def _refuse_two_papers(id_: str, rows: Sequence[_Row]) -> None:
    for row in rows:
        if row.paper.casefold() != rows[0].paper.casefold():
            raise InputError(
                f"{id_} has paper {row.paper} here and paper {rows[0].paper} at {rows[0].place}; correct one",
                row.place,
            )


def _paper(cells: Sequence[str], roles: Mapping[str, int]) -> str:
    return tidy(unguard(cells[roles["paper"]])) if "paper" in roles else ""
