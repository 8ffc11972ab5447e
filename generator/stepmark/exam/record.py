"""record.json: the exam's files as they were, and every paper's givens."""

import base64
import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

from stepmark.errors import Fault, InputError, Place
from stepmark.exam.load import exam_in
from stepmark.exam.model import Exam, Paper, Question, Record
from stepmark.files import read_bytes
from stepmark.problem.loading.library import Library
from stepmark.students import Student

RECORD = "record.json"
FORMAT = 1
MAX_BYTES = 1024 * 2**20


def record_bytes(record: Record) -> bytes:
    """The record as JSON, with one line for each file and each paper."""
    head = {key: getattr(record, key) for key in ("revision", "seed", "versions", "example", "origin")}
    lines = [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in {"format": FORMAT, **head}.items()]
    files = [
        f"{json.dumps(key)}: {json.dumps(_stored(data))}" for key, data in sorted(record.exam.sources.items())
    ]
    lines.append('"sources": {\n' + ",\n".join(files) + "\n}")
    lines.append(
        '"papers": [\n' + ",\n".join(json.dumps(_paper_data(paper)) for paper in record.papers) + "\n]"
    )
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode()


def _stored(data: bytes) -> dict[str, str]:
    try:
        return {"text": data.decode()}
    except UnicodeDecodeError:
        return {"base64": base64.b64encode(data).decode()}


def _paper_data(paper: Paper) -> dict[str, Any]:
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
        exam = _exam(data["sources"], place)
        papers = tuple(_paper(each, exam) for each in data["papers"])
        seed, origin = str(data["seed"]), tuple(map(str, data["origin"]))
        return Record(
            exam, seed, papers, int(data["versions"]), bool(data["example"]), int(data["revision"]), origin
        )
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError, StopIteration):
        raise InputError(
            "is damaged; restore it from a backup, or build again with the same seed", place
        ) from None


def _exam(files: dict[str, dict[str, str]], place: Place) -> Exam:
    sources = {
        k: file["text"].encode() if "text" in file else base64.b64decode(file["base64"])
        for k, file in files.items()
    }
    try:
        return exam_in(Library.of(sources))
    except InputError as error:
        raise InputError(Fault(f"in its copy of {fault}", place) for fault in error.faults) from None


def _paper(data: dict[str, Any], exam: Exam) -> Paper:
    stem = data["stem"]
    if not stem.strip(".") or any(sign in stem for sign in "/\\:"):
        raise ValueError(stem)
    student = (
        Student(**{key: str(value) for key, value in data["student"].items()}) if data["student"] else None
    )
    questions = tuple(_question(number, each, exam) for number, each in enumerate(data["questions"], 1))
    return Paper(str(data["name"]), stem, student, str(data["version"]), questions)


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
