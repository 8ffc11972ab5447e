"""Reading answer files, long or wide, and merging them into one script for each student."""

import gc
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from operator import itemgetter
from pathlib import Path

from stepmark.classfiles import limits
from stepmark.classfiles.attendance import Attendance
from stepmark.classfiles.cells import BECAME_DATE, Stored, tidy, unguard
from stepmark.classfiles.headers import (
    IDENTITY,
    RECOGNISED,
    Columns,
    check_named,
    find_roles,
    identity_rank,
    nobody_named,
    read_identity,
)
from stepmark.classfiles.labels import Labels
from stepmark.classfiles.tables import Table, listed, read_tables
from stepmark.classfiles.times import Moment, latest, read_moments
from stepmark.errors import InputError, Place
from stepmark.students import Answer, Script, Student

# Columns of our own sheets, and the forms' book-keeping.
_ASIDE = re.compile(
    r"(units?|id|start time|last modified time|score|total score|total points|quiz feedback"
    r"|grade posted time|(points|feedback) - .*|.* \[(score|feedback)\])",
    re.IGNORECASE,
)
# How a spreadsheet writes 1/2 or 3-4 to CSV once it has made a date of it.
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_DATE = re.compile(
    rf"\d\d?[-. ]+{_MONTH}([-. ]+\d+)?|{_MONTH}[-. ]+\d\d"
    r"|(\d\d?([-/.])\d\d?\5\d{4}|\d{4}-\d\d-\d\d)( [\d:]+)?",
    re.IGNORECASE,
)
_DISAGREE = "the answers given disagree: "


@dataclass(frozen=True)
class Submissions:
    """The scripts of the students who handed something in, in the roster's order."""

    scripts: tuple[Script, ...]
    notices: tuple[str, ...] = ()


@dataclass
class _Handed:
    """What one student handed in at one time, or with no time stated."""

    place: Place
    stamp: str = ""
    paper: str = ""
    moment: Moment = (None, None)
    answers: dict[str, Answer] = field(default_factory=dict)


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
            raise _unusable(max(tables, key=lambda table: table.rank), labels)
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
    return Submissions(scripts, (*pile.notices, *pile.attendance.notices()))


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


def _unusable(table: Table, labels: Collection[str]) -> InputError:
    if not table.rank:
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
        self._said: set[str] = set()
        self._labels = Labels(labels)
        self._columns = columns
        self._open = open_class
        self._has_roster = bool(students)
        self._untimed: dict[str, _Handed] = {}
        # A submission replaces an earlier one only if it answers the same items: the same form.
        self._timed: dict[frozenset[str], dict[str, list[_Handed]]] = {}
        self._papers: dict[str, dict[str, Place]] = {}

    def rank(self, titles: list[str]) -> int:
        rank = identity_rank(titles, self._columns)
        return rank and rank + sum(self._labels.leading(title) is not None for title in titles)

    def add(self, table: Table) -> bool:
        """Read a table; False if it is not one of answers."""
        roles = find_roles(table.titles, self._columns)
        wide = {
            index: label
            for index, title in enumerate(table.titles)
            if index not in roles.values() and (label := self._labels.leading(title))
        }
        long = "item" in roles and "answer" in roles
        if not table.rank or not (wide or long):
            return False
        if not long:
            roles = {
                role: index for role, index in roles.items() if role not in ("problem", "item", "answer")
            }
        used = {*roles.values(), *(() if long else wide)}
        spare = [i for i, title in enumerate(table.titles) if i not in used and not _ASIDE.fullmatch(title)]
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
        who_cells = itemgetter(*(roles[role] for role in (*IDENTITY, "paper") if role in roles))
        item_cells = itemgetter(*(roles[role] for role in ("problem", "item") if role in roles), 0)
        time, answer_at = roles.get("time"), roles.get("answer", 0)
        form = frozenset(wide.values())
        known: dict[object, Student | None] = {}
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
                known[key] = self.attendance.find(who, place, admit=admit)
                if not stamp:
                    self._note_paper(known[key], _paper(cells, roles), place)
            if (student := known[key]) is None:
                continue
            if stamp and (wide or found):
                handed = _Handed(place, stamp, _paper(cells, roles))
                timed.append(handed)
                by_student = self._timed.setdefault(form or frozenset([found[0][0]]), {})
                by_student.setdefault(student.id, []).append(handed)
            else:
                handed = self._untimed.get(student.id) or self._untimed.setdefault(student.id, _Handed(place))
            _merge(handed.answers, found)
        moments = read_moments(handed.stamp for handed in timed)
        for handed in timed:
            handed.moment = moments[handed.stamp]
        for who, paper, place in blank_papers:
            self._note_paper(self.attendance.known(who), paper, place)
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

    def _note_paper(self, student: Student | None, paper: str, place: Place) -> None:
        if student and paper:
            self._papers.setdefault(student.id, {}).setdefault(paper, place)

    def scripts(self) -> tuple[Script, ...]:
        """Settle resubmissions and give each student who took part a script."""
        students = {student.id: student for student in self.attendance.students}
        merged = self._untimed
        for form in self._timed.values():
            for id_, every in form.items():
                for handed in self._latest(id_, every):
                    _merge(merged.setdefault(id_, _Handed(handed.place)).answers, handed.answers.items())
                    self._note_paper(students[id_], handed.paper, handed.place)
        return tuple(
            Script(student, merged[id_].answers, self._paper_of(id_), merged[id_].place)
            for id_, student in students.items()
            if id_ in merged
        )

    def _latest(self, id_: str, every: list[_Handed]) -> list[_Handed]:
        if len(every) == 1:
            return every
        last = [every[index] for index in latest([handed.moment for handed in every])]
        stamps = list(dict.fromkeys(handed.stamp for handed in last))
        if len(stamps) > 1 or any(handed.answers.keys() != last[0].answers.keys() for handed in last):
            self._say_once(
                last[-1].place,
                f"cannot tell which submission of {id_} is last ({listed(stamps)}), so "
                "answers that differ go to review; delete a row, or write the times as 2026-10-14 09:30",
            )
        elif len(last) < len(every):
            count = len({handed.stamp for handed in every})
            self._say_once(last[0].place, f"{id_} submitted {count} times; the last ({stamps[0]}) counts")
        return last

    def _say_once(self, place: Place, notice: str) -> None:
        """In the long form, each of a student's items would repeat the notice."""
        if notice not in self._said:
            self._said.add(notice)
            self.notices.append(f"{place}: {notice}")

    def _paper_of(self, id_: str) -> str:
        papers = self._papers.get(id_, {})
        first = next(iter(papers), "")
        for paper, place in papers.items():
            if paper.casefold() != first.casefold():
                raise InputError(
                    f"{id_} has paper {paper} here and paper {first} at {papers[first]}; correct one", place
                )
        return first


def _paper(cells: Sequence[str], roles: Mapping[str, int]) -> str:
    return tidy(unguard(cells[roles["paper"]])) if "paper" in roles else ""


def _merge(answers: dict[str, Answer], more: Iterable[tuple[str, Answer]]) -> None:
    for label, new in more:
        old = answers.setdefault(label, new)
        if old is new:
            continue
        said = f'"{new.text}" at {new.place}'
        if old.doubt.startswith(_DISAGREE):
            if new.text not in old.text.split(" | ") and len(old.text) < 10 * limits.ANSWER_LENGTH:
                answers[label] = Answer(f"{old.text} | {new.text}", None, f"{old.doubt}, {said}", old.place)
        elif not _same(old, new):
            doubt = f'{_DISAGREE}"{old.text}" at {old.place}, {said}'
            answers[label] = Answer(f"{old.text} | {new.text}", None, doubt, old.place)
        elif new.number is not None:
            answers[label] = new


def _same(one: Answer, other: Answer) -> bool:
    if one.text.split() == other.text.split():
        return True
    try:
        return float(one.text) == float(other.text)
    except ValueError:
        return False
