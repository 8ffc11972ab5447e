"""Finds the problems and exams to check, and shares the work between processes."""

import hashlib
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from stepmark.checks.findings import Report
from stepmark.checks.run import check_pages, check_task, failed
from stepmark.commands.listing import find_exams, is_exam_file, is_own
from stepmark.errors import Fault, InputError, suggest
from stepmark.exam.load import EXAM_FILE, exam_of, load_exam
from stepmark.exam.model import Aspect, Exam, Task
from stepmark.problem.loading.library import Library
from stepmark.processes import in_parallel
from stepmark.tex import Setup, choose_engine

VARIANTS = 1000


@dataclass(frozen=True)
class _Setting:
    """All that decides how a task is drawn and marked, and digests of the files that were read with it."""

    options: tuple[object, ...]
    files: dict[str, bytes]

    def repeats(self, other: "_Setting") -> bool:
        agree = all(other.files.get(key, digest) == digest for key, digest in self.files.items())
        return self.options == other.options and agree


def _setting(exam: Exam, task: Task) -> _Setting:
    boxes = tuple(item.name for item in task.items if item.aspect is not Aspect.JUDGED)
    files = {key: hashlib.sha256(data).digest() for key, data in exam.sources.items() if key != EXAM_FILE}
    return _Setting(
        (task.problem.name, task.supplied, dict(task.pinned), boxes, exam.marking, exam.decimal), files
    )


def check(
    names: Sequence[str | Path] = (),
    *,
    variants: int = VARIANTS,
    engine: str | None = None,
    jobs: int | None = None,
) -> Generator[Report, None, None]:
    """Check problems and exams, by name or path; by default, all that can be found.

    Reports come as they are ready. A name that matches nothing, or a missing TeX, raises InputError,
    whereas a file that does not load is reported with its faults.
    """
    if variants < 1:
        raise InputError("the number of variants must be at least 1")
    # A missing TeX is no fault of any template.
    choose_engine(engine, Setup())
    problems, exams = _resolve(names) if names else _everything()
    done: list[_Setting] = []
    for report, setting in in_parallel(
        [partial(_problem, each, variants, engine) for each in problems], jobs
    ):
        done += [setting] if setting else []
        yield report
    work: list[Callable[[], Report]] = []
    for name in exams:
        try:
            exam = load_exam(name)
        except InputError as error:
            yield failed(name, error)
            continue
        work.append(partial(_pages, name, engine))
        for index, task in enumerate(_tasks(exam)):
            setting = _setting(exam, task)
            if not any(map(setting.repeats, done)):
                done.append(setting)
                work.append(partial(_task, name, index, variants))
    yield from in_parallel(work, jobs)


def _tasks(exam: Exam) -> list[Task]:
    return [task for entry in exam.entries for task in entry.tasks]


# A loaded problem does not pickle, so each job loads its own; the cache makes that quick.
def _problem(name: str, variants: int, engine: str | None) -> tuple[Report, _Setting | None]:
    try:
        exam = exam_of(name)
    except InputError as error:
        return failed(name, error), None
    (task,) = _tasks(exam)
    return check_task(name, exam, task, variants, typeset=True, engine=engine), _setting(exam, task)


def _task(name: str, index: int, variants: int) -> Report:
    exam = load_exam(name)
    task = _tasks(exam)[index]
    return check_task(f"{task.key} in {name}", exam, task, variants, typeset=False)


def _pages(name: str, engine: str | None) -> Report:
    return check_pages(name, load_exam(name), engine)


def _everything() -> tuple[list[str], list[str]]:
    problems, exams = Library.around().problems(), find_exams()
    return (
        sorted(problems, key=lambda name: not is_own(problems[name])),
        sorted(exams, key=lambda name: not is_own(exams[name])),
    )


def _resolve(names: Sequence[str | Path]) -> tuple[list[str], list[str]]:
    """Sort what was named into problems and exams."""
    known_problems, known_exams = Library.around().problems(), find_exams()
    problems, exams, faults = [], [], []
    for name in dict.fromkeys(map(str, names)):
        path = Path(name)
        if name in known_problems:
            problems.append(name)
        elif name in known_exams or is_exam_file(path) or is_exam_file(Path(f"{name}.yaml")):
            exams.append(name)
        elif path.is_file() and path.suffix in (".yaml", ".yml"):
            # A rubric is checked with its template.
            beside = Library((path.parent.parent,)).path(f"templates/{path.stem}.yaml")
            problems.append(str(beside or path.stem) if path.parent.name == "rubrics" else name)
        else:
            cure = suggest(name, [*known_problems, *known_exams]) or "; stepmark list shows what there is"
            faults.append(Fault(f"there is no problem or exam named '{name}'{cure}"))
    if faults:
        raise InputError(faults)
    return list(dict.fromkeys(problems)), exams
