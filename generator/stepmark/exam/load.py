"""Loads an exam file with all of its problems, reporting every fault in one run."""

import json
import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

from stepmark.errors import Fault, InputError, suggest
from stepmark.exam.model import Entry, Exam, Marking, Resit, Task
from stepmark.exam.schema import ExamFile, ProblemEntry, ResitCap, UseEntry
from stepmark.exam.tasks import make_task, rescaled
from stepmark.exam.words import WORDS
from stepmark.problem.loading.library import Library, Source, Sources, locate_problem
from stepmark.problem.loading.load import load_problem
from stepmark.problem.loading.relations import Family, load_family
from stepmark.problem.loading.yamlfile import read_yaml
from stepmark.problem.model import Problem
from stepmark.problem.solving.variants import read_pins
from stepmark.text import check_markdown

# The exam file's key among an exam's sources.
EXAM_FILE = "exam.yaml"


def find_exam(exam: str | Path) -> Path:
    """An exam file, given by its path or by the name of one in templates/exams."""
    path = Path(exam)
    known = Library.around().exams()
    for candidate in (path, Path(f"{path}.yaml"), known.get(str(exam))):
        if candidate is not None and candidate.is_file():
            return candidate
    cure = suggest(str(exam), known) or f"; name a file, or one of {', '.join(known)}"
    raise InputError(f"there is no exam file or sample paper named '{exam}'{cure}")


def load_exam(exam: str | Path, recorded: Sources | None = None) -> Exam:
    """Load an exam by its path or its name. Raises InputError with all that is wrong.

    Whatever would come from the bank is taken from `recorded`, where that has it.
    """
    path = find_exam(exam)
    folder = path.absolute().parent
    # The bank's own papers take the working folder's templates first, like any other exam.
    own = [] if path == Library.around().exams().get(str(exam)) else [folder]
    if own and folder.parts[-2:] == ("templates", "exams"):
        own.append(folder.parents[1])
    library = replace(Library.around(*own), recorded=recorded or {})
    library.read(EXAM_FILE, path)
    return exam_in(library)


def exam_of(problem: str | Path) -> Exam:
    """An exam that consists of one problem, given by its name or its template's path."""
    name, library = locate_problem(problem)
    loaded = load_problem(name, library)
    text = json.dumps({"title": " ".join(loaded.title.split())[:300], "problems": [name]}, ensure_ascii=False)
    library.found[EXAM_FILE] = Source(loaded.place.file, text.encode())
    return exam_in(library, {name: loaded})


def exam_in(library: Library, loaded: dict[str, Problem] | None = None) -> Exam:
    """Load the exam whose file a library already holds."""
    return _Loader(library, loaded or {}).load()


class _Loader:
    def __init__(self, library: Library, problems: dict[str, Problem]) -> None:
        self.library, self.problems = library, problems
        self.document = read_yaml(library.found[EXAM_FILE])
        self.file = self.document.validate(ExamFile)
        self.uses: Counter[str] = Counter()
        self.notices: list[str] = []

    def fault(self, message: str, *path: str | int) -> None:
        self.document.faults.append(Fault(message, self.document.place(*path)))

    def family(self, name: str, index: int) -> Family | None:
        try:
            return replace(load_family(name, self.library, self.document.place("data", index)), trim=False)
        except InputError as error:
            self.document.faults.extend(error.faults)
            return None

    def load(self) -> Exam:
        file = self.file
        entries = [self.entry(entry, index) for index, entry in enumerate(file.problems)]
        families = [self.family(name, index) for index, name in enumerate(file.data)]
        for word in (word for word in file.words if word not in WORDS):
            self.fault(f"words: unknown word '{word}'{suggest(word, WORDS)}", "words", word)
        if trouble := check_markdown(file.instructions):
            self.fault(f"instructions: {trouble}", "instructions")
        if not any(entries) and not self.document.faults:
            self.fault("no problem has anything to mark; add one that has", "problems")
        if not self.document.faults:
            self.check_scoring([entry for entry in entries if entry])
        if self.document.faults:
            raise InputError(self.document.faults)
        self.notices += dict.fromkeys(filter(None, (each.notice for each in self.library.found.values())))
        return Exam(
            place=self.document.place(),
            title=file.title,
            course=file.course,
            date=file.date,
            duration=file.duration,
            instructions=file.instructions,
            paper=file.paper,
            boxes=file.boxes,
            judged=file.judged,
            decimal=file.decimal,
            shuffle=file.shuffle,
            preamble=file.preamble,
            words=WORDS | file.words,
            marking=Marking(**dict(file.marking)),
            seed=file.seed or None,
            entries=tuple(entry for entry in entries if entry),
            sources=self.library.sources,
            notices=tuple(self.notices),
            layout=file.layout,
            data_sheet=file.data_sheet,
            data=tuple(filter(None, families)),
            codes=file.codes,
            best=file.best,
            grades=tuple(sorted(file.grades.items(), key=lambda grade: -grade[1])),
            resit=Resit("last", rule.cap)
            if isinstance(rule := file.resit, ResitCap)
            else rule and Resit(rule),
        )

    def check_scoring(self, entries: list[Entry]) -> None:
        best, grades = self.file.best, self.file.grades
        counted = [entry for entry in entries if not entry.bonus]
        if not counted:
            self.fault("every problem is a bonus, so the exam is out of nothing; make one count", "problems")
        elif best and best > len(counted):
            self.fault(f"best: {best} is more than the {len(counted)} problems that count; lower it", "best")
        elif best and best < len(counted) and len({entry.points for entry in counted}) > 1:
            totals = ", ".join(f"{entry.name} {entry.points:g}" for entry in counted)
            cure = "add points: to rescale them"
            self.fault(f"best: the problems to choose from have unequal points ({totals}); {cure}", "best")
        if grades and min(grades.values()) > 0:
            lowest = f"{100 * min(grades.values()):g}%"
            self.fault(f"grades: a total under {lowest} has no grade; add one, such as F: 0%", "grades")
        for edge, count in Counter(grades.values()).items():
            if count > 1:
                alike = " and ".join(name for name in grades if grades[name] == edge)
                self.fault(f"grades: {alike} both start at {100 * edge:g}%; give each its own edge", "grades")
        if not all(0 < len(name.strip()) <= 40 for name in grades):
            self.fault("grades: a grade's name must have from 1 to 40 characters", "grades")

    def entry(self, entry: ProblemEntry, index: int) -> Entry | None:
        path = ("problems", index)
        if bool(entry.use) == bool(entry.one_of):
            self.fault("give either use: with a problem's name, or one_of: with a list of them", *path)
            return None
        # A pool's own parts and pins serve each of its problems that has none.
        pool: list[tuple[UseEntry, tuple[str | int, ...]]] = [
            (
                use.model_copy(update={"parts": use.parts or entry.parts, "set": entry.set | use.set}),
                (*path, "one_of", n),
            )
            for n, use in enumerate(entry.one_of)
        ]
        tasks = [task for use, where in pool or [(entry, path)] if (task := self.task(use, where))]
        if entry.points is not None:
            tasks = [rescaled(task, entry.points) for task in tasks]
        if len({task.points for task in tasks}) > 1:
            totals = ", ".join(f"{task.problem.name} {task.points:g}" for task in tasks)
            self.fault(
                f"the pool's problems have unequal points ({totals}); add points: to rescale them", *path
            )
        return Entry(" or ".join(task.key for task in tasks), tuple(tasks), entry.bonus) if tasks else None

    def task(self, use: UseEntry, path: tuple[str | int, ...]) -> Task | None:
        try:
            if use.use not in self.problems:
                name = re.sub(r"(?i)\.ya?ml$", "", use.use)
                self.problems[use.use] = load_problem(name, self.library, self.file.marking.tolerance)
                self.notices += self.problems[use.use].warnings
            problem = self.problems[use.use]
            pinned = read_pins(problem, use.set, self.document.place(*path, "set"))
        except InputError as error:
            self.document.faults.extend(
                Fault(f.message, f.place or self.document.place(*path)) for f in error.faults
            )
            return None
        for part in (part for part in use.parts if part not in problem.parts):
            self.fault(
                f"{problem.name} has no part '{part}'; it has {', '.join(problem.parts)}", *path, "parts"
            )
        self.uses[problem.name] += 1
        key = problem.name if self.uses[problem.name] == 1 else f"{problem.name} ({self.uses[problem.name]})"
        final, judged = self.file.boxes == "final", self.file.judged == "mark"
        task = make_task(problem, key, use.parts or problem.parts, pinned, final=final, judged=judged)
        if not task.points:
            self.notices.append(f"{problem.name} is left with nothing to mark, so it is dropped")
            return None
        return task
