"""Reading the responses report of a Moodle quiz: each student's last finished attempt."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from stepmark.classfiles.answers import read_answer
from stepmark.classfiles.attendance import Attendance
from stepmark.classfiles.cells import Row, tidy, unguard
from stepmark.classfiles.headers import (
    IDENTITY,
    RECOGNISED,
    Columns,
    check_named,
    find_roles,
    identity_rank,
    nobody_named,
    read_identity,
    title_key,
)
from stepmark.classfiles.tables import Table, listed, read_tables
from stepmark.classfiles.times import latest, read_moments
from stepmark.errors import Place
from stepmark.students import Answer, Student

_RESPONSE = re.compile(r"(?:response|antwort|reponse|respuesta|risposta|resposta|antwoord)(\d{1,4})")
_QUESTION = re.compile(r"(?:question|frage|pregunta|domanda|questao|pergunta|vraag)(\d{1,4})")
_UNFINISHED = {"inprogress", "overdue", "neversubmitted", "notyetstarted", "notstarted", "abandoned"}
_FINISHED = {"finished", "submitted", "beendet", "termine", "terminee", "finalizado", "completato"}


@dataclass(frozen=True)
class Response:
    """What was given to the quiz's question `number`: the blanks that were filled, counted from 1.

    `question` is the question's text, or None when the report was downloaded without it.
    """

    number: int
    question: str | None
    parts: Mapping[int, Answer]


@dataclass(frozen=True)
class Attempt:
    """A student's last finished attempt."""

    student: Student
    responses: tuple[Response, ...]
    place: Place


def read_moodle_attempts(
    path: Path, *, students: Sequence[Student], columns: Columns = RECOGNISED, open_class: bool = False
) -> tuple[tuple[Attempt, ...], tuple[str, ...]] | None:
    """The attempts and notices, or None when the file is not a responses report.

    With `open_class`, or with no students, everyone in the report is a student.
    """

    def rank(titles: list[str]) -> int:
        # Any other answer file must still be split by its own separator, or its quoting looks broken.
        return identity_rank(titles, columns) + len(_numbered(titles, _RESPONSE))

    tables, notices = read_tables(path, rank)
    table = max(tables, key=lambda table: table.rank)
    if not _numbered(table.titles, _RESPONSE):
        return None
    check_named([table], columns)
    roles = find_roles(table.titles, columns)
    if not any(role in roles for role in IDENTITY):
        raise nobody_named(table)
    attendance = Attendance(students)
    finished: dict[Student, list[Row]] = {}
    unfinished: dict[Student, None] = {}
    for line, cells in table.rows:
        who = read_identity(cells, roles, table.at(line))
        if not _is_finished(cells, roles):
            if student := attendance.known(who):
                unfinished[student] = None
            elif who.id or who.username or who.email:
                unfinished[Student(str(who))] = None
        elif student := attendance.find(who, table.at(line), admit=open_class or not students):
            finished.setdefault(student, []).append((line, cells))
    time = roles.get("time")
    moments = read_moments(_stamp(row, time) for rows in finished.values() for row in rows)
    responses, questions = _numbered(table.titles, _RESPONSE), _numbered(table.titles, _QUESTION)
    attempts = []
    for student in filter(finished.__contains__, attendance.students):
        rows = finished[student]
        last = latest([moments[_stamp(row, time)] for row in rows])
        row = rows[last[-1]]
        if len(rows) > 1:
            which = (
                "the last counts"
                if len(last) == 1
                else "their times do not tell the last, so this row counts"
            )
            notices.append(f"{table.at(row[0])}: {student.id} finished {len(rows)} attempts; {which}")
        attempts.append(_attempt(student, row, table, responses, questions))
    if never := [student.id for student in unfinished if student not in finished]:
        notices.append(f"{path}: no finished attempt, so not marked: {listed(never, 100)}")
    return tuple(attempts), (*notices, *attendance.notices())


def _numbered(titles: Sequence[str], pattern: re.Pattern[str]) -> dict[int, int]:
    matches = (pattern.fullmatch(title_key(title)) for title in titles)
    return {int(match[1]): index for index, match in enumerate(matches) if match}


def _stamp(row: Row, time: int | None) -> str:
    return "" if time is None else row[1][time]


def _is_finished(cells: Sequence[str], roles: Mapping[str, int]) -> bool:
    status = title_key(cells[roles["status"]]) if "status" in roles else None
    if status in _FINISHED:
        return True
    # The status is translated, but in any language only a finished attempt has a time of completion.
    completed = "time" not in roles or any(map(str.isdigit, cells[roles["time"]]))
    return completed and status != "" and status not in _UNFINISHED


def _attempt(
    student: Student, row: Row, table: Table, responses: Mapping[int, int], questions: Mapping[int, int]
) -> Attempt:
    line, cells = row
    place = table.at(line)
    given = (
        Response(n, unguard(cells[questions[n]]) if n in questions else None, _parts(cells[index], place))
        for n, index in sorted(responses.items())
    )
    return Attempt(student, tuple(given), place)


def _parts(cell: str, place: Place) -> dict[int, Answer]:
    first = re.match(r"\s*([^\W\d]+)\s+1\s?:", cell)
    if first is None:
        answer = None if tidy(unguard(cell)) == "-" else read_answer(cell, place)
        return {1: answer} if answer else {}
    _, *pieces = re.split(rf"(?:^|;)\s*{first[1]}\s+(\d{{1,4}})\s?:", cell)
    parts: dict[int, Answer] = {}
    numbers = [int(number) for number in pieces[::2]]
    for number, text in zip(numbers, pieces[1::2], strict=True):
        if answer := read_answer(text, place):
            parts[number] = answer
    if numbers != sorted(set(numbers)):
        doubt = f"the response cannot be split into its parts with confidence: {cell}"
        return {number: replace(answer, doubt=doubt) for number, answer in parts.items()}
    return parts
