"""record.json: the exam's files as they were, and every paper's givens, codes and answer areas.

Format 1 has no `areas`, and its papers no `printed`. Format 3 has the shape of format 2, but other
tolerances, unless `rules` among its sources says that its papers were issued under earlier ones.
"""

import base64
import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

from stepmark.errors import Fault, InputError, Place
from stepmark.exam.load import exam_in
from stepmark.exam.model import Exam, Paper, Question, Record
from stepmark.exam.printed import Area, AreaKind, Printed, Rect
from stepmark.files import read_bytes
from stepmark.problem.loading.library import FIRST_RULES, SECOND_RULES, Library
from stepmark.students import Student

RECORD = "record.json"
FORMAT = 3
MAX_BYTES = 1024 * 2**20
_OPTIONAL = ("extra_time", "large_print", "seat", "copy_of")


def record_bytes(record: Record) -> bytes:
    """The record as JSON, with one line for each file and each paper."""
    settings = ("revision", "seed", "versions", "example", "origin", "order_by")
    head = {key: getattr(record, key) for key in settings}
    lines = [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in {"format": FORMAT, **head}.items()]
    files = [
        f"{json.dumps(key)}: {json.dumps(_stored(data))}" for key, data in sorted(record.exam.sources.items())
    ]
    lines.append('"sources": {\n' + ",\n".join(files) + "\n}")
    # Most areas are at the same place on many papers, so each is listed once, and papers give its number.
    numbers: dict[Area, int] = {}
    papers = [json.dumps(_paper_data(paper, numbers)) for paper in record.papers]
    areas = [json.dumps([a.kind.value, a.problem, a.item, a.option, a.page, *a.rect]) for a in numbers]
    for key, rows in (("areas", areas), ("papers", papers)):
        lines.append(f'"{key}": [\n' + ",\n".join(rows) + "\n]")
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode()


def _stored(data: bytes) -> dict[str, str]:
    try:
        return {"text": data.decode()}
    except UnicodeDecodeError:
        return {"base64": base64.b64encode(data).decode()}


def _printed_data(printed: Printed, numbers: dict[Area, int]) -> dict[str, Any]:
    areas = [numbers.setdefault(area, len(numbers)) for area in printed.areas]
    return {"build": printed.build, "code": printed.code, "pages": printed.pages, "areas": areas}


def _paper_data(paper: Paper, numbers: dict[Area, int]) -> dict[str, Any]:
    questions = [
        {"task": q.task.key, "given": dict(q.given), "orders": dict(q.orders)} for q in paper.questions
    ]
    student = asdict(paper.student) if paper.student else None
    return {
        "name": paper.name,
        "stem": paper.stem,
        "student": student,
        "version": paper.version,
        "questions": questions,
        "printed": _printed_data(paper.printed, numbers) if paper.printed else None,
        **{key: value for key in _OPTIONAL if (value := getattr(paper, key))},
    }


def read_record(folder: Path, name: str = RECORD) -> Record:
    """Open the record in a folder that `build` wrote. It needs no other file."""
    path = folder / name
    place = Place(str(path))
    if not path.is_file():
        raise InputError("there is no record here; name the folder that stepmark build wrote", place)
    try:
        data = json.loads(read_bytes(path, MAX_BYTES))
        if data["format"] > FORMAT:
            raise InputError(f"has format {data['format']}, from a later stepmark; upgrade to open it", place)
        exam = _exam(data["sources"], data["format"], place)
        areas = dict(enumerate(_area(*row) for row in data.get("areas", ())))
        papers = tuple(_paper(each, exam, areas) for each in data["papers"])
        seed, origin = str(data["seed"]), tuple(map(str, data["origin"]))
        settings = int(data["versions"]), bool(data["example"]), int(data["revision"])
        return Record(exam, seed, papers, *settings, origin, tuple(map(str, data.get("order_by", ()))))
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError, StopIteration):
        raise InputError(
            "is damaged; restore it from a backup, or build again with the same seed", place
        ) from None


def _exam(files: dict[str, dict[str, str]], format_: int, place: Place) -> Exam:
    sources = {
        k: file["text"].encode() if "text" in file else base64.b64decode(file["base64"])
        for k, file in files.items()
    }
    if format_ == 1:
        sources = {**sources, **FIRST_RULES}
    elif format_ == 2:
        # A record of format 1 that was written again in format 2 names the first rules, and keeps them.
        sources = {**SECOND_RULES, **sources}
    try:
        return exam_in(Library.of(sources))
    except InputError as error:
        raise InputError(Fault(f"in its copy of {fault}", place) for fault in error.faults) from None


def _area(kind: str, problem: int, item: str, option: str, page: int, *rect: float) -> Area:
    return Area(AreaKind(kind), int(problem), str(item), str(option), int(page), Rect(*map(float, rect)))


def _printed(data: dict[str, Any], areas: dict[int, Area]) -> Printed:
    own = tuple(areas[number] for number in data["areas"])
    return Printed(str(data["build"]), str(data["code"]), int(data["pages"]), own)


def _paper(data: dict[str, Any], exam: Exam, areas: dict[int, Area]) -> Paper:
    stem = data["stem"]
    if not stem.strip(".") or any(sign in stem for sign in "/\\:"):
        raise ValueError(stem)
    student = Student.stored(data["student"]) if data["student"] else None
    questions = tuple(_question(number, each, exam) for number, each in enumerate(data["questions"], 1))
    printed = _printed(data["printed"], areas) if data.get("printed") else None
    return Paper(
        *(str(data["name"]), stem, student, str(data["version"]), questions, printed),
        extra_time=str(data.get("extra_time", "")),
        large_print=bool(data.get("large_print")),
        seat=tuple(map(str, data.get("seat", ()))),
        copy_of=str(data.get("copy_of", "")),
    )


def _question(number: int, data: dict[str, Any], exam: Exam) -> Question:
    entry, task = next(
        (n, t) for n, each in enumerate(exam.entries) for t in each.tasks if t.key == data["task"]
    )
    problem = task.problem
    given = {key: float(value) if type(value) is int else value for key, value in data["given"].items()}
    orders = {step: tuple(order) for step, order in data["orders"].items()}
    for each in problem.givens.values():
        if type(given[each.name]) is not type(each.example):
            raise TypeError(each.name)
    for step in problem.steps.values():
        if step.options and sorted(orders[step.name]) != sorted(step.options):
            raise ValueError(step.name)
    return Question(number, entry, task, given, orders)
