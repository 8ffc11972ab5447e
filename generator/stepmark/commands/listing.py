"""Lists problems and exams from their YAML alone: nothing is solved, so the list comes at once."""

import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from stepmark.errors import InputError
from stepmark.exam.schema import ExamFile, ProblemEntry
from stepmark.problem.loading.library import BANK, Library, Source, read_source
from stepmark.problem.loading.schema import Entries, RubricEntry, RubricFile, TemplateFile
from stepmark.problem.loading.splitting import split_rubric, split_template
from stepmark.problem.loading.yamlfile import read_yaml
from stepmark.text.columns import aligned

File = TypeVar("File", bound=Entries)


@dataclass(frozen=True)
class Listed:
    """A problem with its topics, or an exam with its problems. One that cannot be read has a `remark`."""

    name: str
    own: bool
    title: str = ""
    about: tuple[str, ...] = ()
    points: float | None = None
    remark: str = ""


def is_exam_file(path: Path) -> bool:
    """Whether a file is meant as an exam. It need not be valid YAML, so that a broken one is still found."""
    with suppress(InputError):
        return bool(re.search(r"""(?m)(^ ?|^\{.*)["']?problems["']?[ \t]*:""", read_source(path).text))
    return False


def find_exams() -> dict[str, Path]:
    """The working folder's exam files by their file names, and those in templates/exams by their names."""
    here = sorted(path for path in Path().glob("*.y*ml") if path.suffix in (".yaml", ".yml"))
    return {path.name: path for path in here if is_exam_file(path)} | Library.around().exams()


def list_problems() -> list[Listed]:
    """The instructor's own problems and the bank's."""
    library = Library.around()
    listed = []
    for name, path in library.problems().items():
        try:
            template, points = _read_problem(name, library)
            listed.append(
                Listed(name, is_own(path), template.title, tuple(template.topics), sum(points.values()))
            )
        except InputError as error:
            listed.append(_broken(name, path, error))
    return listed


def list_exams() -> list[Listed]:
    """The instructor's own exams and the sample papers."""
    library = Library.around()
    listed = []
    for name, path in find_exams().items():
        try:
            exam = _read(read_source(path), ExamFile)
            about = tuple(each.use or " or ".join(use.use for use in each.one_of) for each in exam.problems)
            points = sum(_entry_points(entry, exam, library) for entry in exam.problems)
            listed.append(Listed(name, is_own(path), exam.title, about, points))
        except InputError as error:
            listed.append(_broken(name, path, error))
    return listed


def as_table(problems: list[Listed], exams: list[Listed]) -> str:
    """Both lists, with the instructor's own files first and starred."""
    rows: list[tuple[str, ...] | str] = []
    for heading, about, listed in (("Problem", "Topics", problems), ("Exam", "Problems", exams)):
        if listed:
            rows += [
                (f"  {heading}", "Points", "Title", about),
                *map(_row, sorted(listed, key=_own_first)),
                "",
            ]
    if any(each.own for each in (*problems, *exams)):
        rows.append("* your own")
    return aligned(rows).rstrip()


def _own_first(each: Listed) -> bool:
    return not each.own


def _row(each: Listed) -> tuple[str, ...]:
    name = f"{'*' if each.own else ' '} {each.name}"
    if each.points is None:
        return name, "?".rjust(6), each.remark
    return name, f"{round(each.points, 9):6g}", " ".join(each.title.split()), ", ".join(each.about)


def is_own(path: Path) -> bool:
    return not path.absolute().is_relative_to(BANK / "templates")


def _broken(name: str, path: Path, error: InputError) -> Listed:
    where = error.faults[0].place or path
    return Listed(name, is_own(path), remark=f"(has a fault at {where}; run stepmark check {name})")


def _read(source: Source, model: type[File]) -> File:
    document = read_yaml(source)
    if model is TemplateFile:
        split_template(document)
    elif model is RubricFile:
        split_rubric(document)
    file = document.validate(model)
    if document.faults:
        raise InputError(document.faults)
    return file


def _read_problem(name: str, library: Library) -> tuple[TemplateFile, dict[str, float]]:
    """A template, and the points of each of its steps."""
    template = _read(library.need("problem", "templates", name, ".yaml"), TemplateFile)
    source = library.find("rubrics", name, ".yaml")
    if source is None:
        return template, {step: 1.0 for part in template.parts.values() for step in part.steps}
    parts = (_read(source, RubricFile).model_extra or {}).values()
    return template, {step: _points(entry) for part in parts for step, entry in part.model_extra.items()}


def _points(entry: RubricEntry) -> float:
    return entry.value + entry.formula + sum(each.points for each in entry.criteria) or entry.points or 0.0


def _entry_points(entry: ProblemEntry, exam: ExamFile, library: Library) -> float:
    totals = []
    for use in entry.one_of or [entry]:
        template, points = _read_problem(use.use.removesuffix(".yaml").removesuffix(".yml"), library)
        totals.append(
            sum(
                points.get(name, 0.0)
                for letter, part in template.parts.items()
                if letter in (use.parts or entry.parts or template.parts)
                for name, step in part.steps.items()
                if name not in entry.set | use.set and not (step.judge and exam.judged == "skip")
            )
        )
    return max(totals) and (entry.points or max(totals))
