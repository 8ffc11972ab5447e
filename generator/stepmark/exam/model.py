"""An exam once it is loaded, and the papers dealt from it."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import Literal

from stepmark.algebra.tree import Value
from stepmark.errors import Place
from stepmark.exam.printed import PageCode, Printed
from stepmark.exam.words import WORDS
from stepmark.problem.loading.library import Sources
from stepmark.problem.loading.relations import Family
from stepmark.problem.model import Criterion, Problem, Step, Variant
from stepmark.problem.solving.tolerance import DEFAULT_TOLERANCE
from stepmark.problem.solving.variants import solve
from stepmark.students import Student


@dataclass(frozen=True)
class Marking:
    """The default tolerance, and the share of an item's points that each verdict earns."""

    tolerance: float = DEFAULT_TOLERANCE
    follow_through: float = 1.0
    implied: float = 1.0
    wrong_unit: float = 0.5


@dataclass(frozen=True)
class Resit:
    """Which sitting counts. `cap` is the greatest share of the exam's points that a re-sit can earn."""

    counts: Literal["best", "last"]
    cap: float | None = None


class Aspect(Enum):
    """What an item gives points for."""

    VALUE = "value"  # a number, a decision, a choice or an order
    FORMULA = "formula"
    JUDGED = "judged"


@dataclass(frozen=True, eq=False)
class Item:
    """One row of marks: `T_L`, `T_L.formula`, or a judged step's name. Points are scaled as the exam asks."""

    name: str
    step: Step
    aspect: Aspect
    points: float
    criteria: tuple[Criterion, ...] = ()
    # Under `boxes: final`, the unboxed steps whose points are counted in this item's.
    carries: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Task:
    """A problem as this exam sets it."""

    problem: Problem
    key: str  # names the task's random stream
    parts: tuple[str, ...]  # those printed
    pinned: Mapping[str, Value]  # from `set`
    # Steps that the paper states, being pinned or needed from a part left out. They are never marked.
    supplied: tuple[str, ...]
    steps: tuple[Step, ...]  # those that the student works and the key shows, with or without points
    items: tuple[Item, ...]
    online: bool = False  # as a quiz sets it, where no working is handed in

    @cached_property
    def points(self) -> float:
        return round(sum(item.points for item in self.items), 9)

    @cached_property
    def worked(self) -> frozenset[str]:
        return frozenset(step.name for step in self.steps)


@dataclass(frozen=True)
class Entry:
    """One line of the exam's `problems`: a task, or a pool of tasks with equal points."""

    name: str  # unique in the exam; heads its column of grades
    tasks: tuple[Task, ...]
    bonus: bool = False  # adds to a total, but not to what it is out of

    @property
    def points(self) -> float:
        return self.tasks[0].points


@dataclass(frozen=True, eq=False)
class Exam:
    """An exam file with all its problems. `sources` holds every file that was read for it."""

    place: Place
    title: str
    course: str
    date: str
    duration: str
    instructions: str  # Markdown
    paper: Literal["a4", "letter"]
    boxes: Literal["all", "final"]
    judged: Literal["mark", "skip"]
    decimal: Literal["point", "comma"]
    shuffle: bool
    preamble: str
    words: Mapping[str, str]  # every fixed word, with the exam's replacements
    marking: Marking
    seed: str | None
    entries: tuple[Entry, ...]
    sources: Sources
    notices: tuple[str, ...] = ()
    layout: Literal["booklet", "compact"] = "booklet"
    data_sheet: Literal["bound", "separate"] = "bound"
    data: tuple[Family, ...] = ()  # printed whole on the data sheet, whatever the problems use
    codes: bool = True
    best: int | None = None  # so many of the entries that are not bonuses count; they have equal points
    grades: tuple[tuple[str, float], ...] = ()  # each grade with its lower edge, as a share; highest first
    resit: Resit | None = None

    @property
    def asks_three_figures(self) -> bool:
        """Whether the paper has the standard rules on rounding. What other words ask for cannot be known."""
        return all(self.words[rule] == WORDS[rule] for rule in ("rule_figures", "rule_figures_only"))

    @property
    def choice(self) -> tuple[int, int] | None:
        """The N and M of "answer N of M", if students have a choice."""
        offered = sum(not entry.bonus for entry in self.entries)
        return (self.best, offered) if self.best and self.best < offered else None

    @property
    def points(self) -> float:
        """What the exam is out of."""
        return round(sum([entry.points for entry in self.entries if not entry.bonus][: self.best]), 9)


@dataclass(frozen=True)
class Question:
    """A task on one paper, with the numbers printed there."""

    number: int  # on this paper, from 1
    entry: int  # its index in `Exam.entries`
    task: Task
    given: Mapping[str, Value]
    orders: Mapping[str, tuple[str, ...]]

    @cached_property
    def variant(self) -> Variant:
        return solve(self.task.problem, self.given, self.orders)

    @classmethod
    def drawn(cls, number: int, entry: int, task: Task, variant: Variant) -> "Question":
        """The question for a variant that has just been drawn, and need not be solved again."""
        question = cls(number, entry, task, variant.given, variant.orders)
        vars(question)["variant"] = variant
        return question

    def label(self, item: Item) -> str:
        """The item's name in answer files, such as `1.T_L`."""
        return f"{self.number}.{item.name}"


@dataclass(frozen=True)
class Paper:
    """What one person sits. `name` is the student's id, a version's letter, or `spare-1`."""

    name: str
    stem: str  # of its files
    student: Student | None
    version: str  # empty unless the exam was built in versions
    questions: tuple[Question, ...]
    printed: Printed | None = None  # None until it is typeset, and in a record of format 1
    extra_time: str = ""  # `25%` or `30 min`
    large_print: bool = False
    # The student's cells in the columns of `Record.order_by`. The first names the group.
    # One who has left the roster has none.
    seat: tuple[str, ...] = ()
    # For a student's paper set again with other arrangements, its name. In marking, the copy is as a spare.
    copy_of: str = ""

    @property
    def apart(self) -> bool:
        """Whether it belongs in the print file for extra time and large print."""
        return bool(self.extra_time or self.large_print)

    @cached_property
    def numbers(self) -> str:
        """A digest of what was drawn for it: its problems, their givens and the order of their options."""
        drawn = [
            [question.task.key, dict(question.given), dict(question.orders)] for question in self.questions
        ]
        return hashlib.sha256(json.dumps(drawn, sort_keys=True).encode()).hexdigest()[:12]


@dataclass(frozen=True, eq=False)
class Record:
    """All that was issued, and all that grading needs."""

    exam: Exam
    seed: str
    papers: tuple[Paper, ...]
    versions: int = 0
    example: bool = False
    revision: int = 1
    # Where the exam file was, for `amend`: from the output folder, then in full; or a sample paper's name.
    origin: tuple[str, ...] = ()
    order_by: tuple[str, ...] = ()  # the roster's columns by which the print files are ordered

    @property
    def students(self) -> tuple[Student, ...]:
        return tuple(paper.student for paper in self.papers if paper.student)

    @cached_property
    def by_name(self) -> Mapping[str, Paper]:
        """Papers by their name and, where versions were dealt to students, by version too."""
        versions = {paper.version: paper for paper in reversed(self.papers) if paper.version}
        return versions | {paper.name: paper for paper in self.papers}

    @cached_property
    def _by_code(self) -> Mapping[tuple[str, str], Paper]:
        return {(paper.printed.build, paper.printed.code): paper for paper in self.papers if paper.printed}

    def find(self, code: PageCode) -> Paper | None:
        """The paper that has this page, if it was issued here."""
        paper = self._by_code.get((code.build, code.paper))
        return paper if paper and paper.printed and code.page <= paper.printed.pages else None
