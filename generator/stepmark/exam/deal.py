"""Deals papers: each depends on the seed, its own name and the exam's entries, and on nothing else."""

import re
import secrets
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from stepmark.errors import InputError
from stepmark.exam.model import Exam, Paper, Question, Record
from stepmark.problem.solving import variants
from stepmark.problem.solving.stream import pick, shuffled
from stepmark.students import Student

MAX_UNNAMED = 20_000
# Makes names safe for files, given the stems that are already taken.
Stems = Callable[[Iterable[str], Iterable[str]], Mapping[str, str]]


def _as_they_are(names: Iterable[str], _taken: Iterable[str]) -> dict[str, str]:
    return {name: name for name in names}


def version_name(index: int) -> str:
    """A to Z, then AA, AB and so on."""
    return (version_name(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def fold_name(name: str) -> str:
    """A paper's name, without the differences in how people write it."""
    return re.sub(r"^(version|paper) |[-_ ]", "", name.casefold()).lstrip("0")


def deal(
    exam: Exam,
    *,
    students: Sequence[Student] = (),
    versions: int = 0,
    wanted: Mapping[str, str] | None = None,
    spares: int = 0,
    example: bool = False,
    seed: str | None = None,
    stems: Stems = _as_they_are,
    earlier: Record | None = None,
) -> Record:
    """Papers for students, for versions, or for versions dealt to students; with neither, one paper, A.

    `wanted` may name some students' versions, by id. The papers of an `earlier` record are kept as they are,
    and only new ones are dealt.
    """
    if not (0 <= versions <= MAX_UNNAMED and 0 <= spares <= MAX_UNNAMED):
        raise InputError(f"the numbers of versions and spares must be from 0 to {MAX_UNNAMED:,}")
    seed = earlier.seed if earlier else seed or exam.seed or str(secrets.randbelow(10**12))
    versions = versions or (0 if students else 1)
    letters = [version_name(index) for index in range(versions)]
    folded = {fold_name(letter): letter for letter in letters}

    def version_of(id_: str) -> str:
        # Unless it is named, it follows from the id, so that it survives any change to the roster.
        return folded.get(fold_name((wanted or {}).get(id_, ""))) or pick(letters, seed, id_, "version")

    members: list[tuple[str, Student | None, str]] = [
        (student.id, student, version_of(student.id) if letters else "") for student in students
    ] or [(letter, None, letter) for letter in letters]
    members += [(f"spare-{n + 1}", None, letters[n % versions] if letters else "") for n in range(spares)]
    if len({name for name, _, _ in members}) < len(members):
        raise InputError(
            "two papers would have the same name; no student's id may repeat, or be like spare-1"
        )
    issued = earlier.papers if earlier else ()
    names = {paper.name for paper in issued}
    members = [member for member in members if member[0] not in names]
    files = stems([name for name, _, _ in members], [paper.stem for paper in issued])
    drawn = {f"version {paper.version}": paper.questions for paper in issued if paper.version}
    papers = []
    for name, student, version in members:
        stream = f"version {version}" if version else f"paper {name}"
        if stream not in drawn:
            drawn[stream] = _questions(exam, f"{seed}\x1f{stream}", example)
        papers.append(Paper(name, files[name], student, version, drawn[stream]))
    if earlier:
        return replace(earlier, papers=(*issued, *papers), versions=versions)
    return Record(exam, seed, tuple(papers), versions, example)


def _questions(exam: Exam, stream: str, example: bool) -> tuple[Question, ...]:
    places = {entry.name: index for index, entry in enumerate(exam.entries)}
    questions = []
    for number, name in enumerate(shuffled(places, stream, "order") if exam.shuffle else places, 1):
        task = pick(exam.entries[places[name]].tasks, stream, name)
        if example:
            variant = variants.example(task.problem, task.pinned, task.supplied)
            questions.append(Question(number, places[name], task, variant.given, variant.orders))
        else:
            variant = variants.draw(task.problem, f"{stream}\x1f{task.key}", task.pinned, task.supplied)
            questions.append(Question.drawn(number, places[name], task, variant))
    return tuple(questions)
