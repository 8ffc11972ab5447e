"""Everything that the class report says, before it is laid out. None of it changes a mark."""

from collections.abc import Sequence
from dataclasses import dataclass

from stepmark.exam.model import Record
from stepmark.grading import ScriptMarks
from stepmark.reports.by_problem import by_problem
from stepmark.reports.groups import Comparison, comparisons
from stepmark.reports.items import ProblemFigures, problem_figures
from stepmark.reports.keys import KeyDoubt, key_doubts
from stepmark.reports.lookalikes import Lookalike, lookalikes
from stepmark.reports.mistakes import CommonMistake, common_mistakes


@dataclass(frozen=True)
class Analysis:
    """What a class's marks show."""

    totals: tuple[float, ...] = ()
    problems: tuple[ProblemFigures, ...] = ()
    mistakes: tuple[CommonMistake, ...] = ()
    comparisons: tuple[Comparison, ...] = ()
    doubts: tuple[KeyDoubt, ...] = ()
    lookalikes: tuple[Lookalike, ...] = ()

    @property
    def open_doubts(self) -> tuple[KeyDoubt, ...]:
        """Those about items that have been neither given nor dropped."""
        return tuple(doubt for doubt in self.doubts if not doubt.settled)


def analyse(record: Record, scripts: Sequence[ScriptMarks]) -> Analysis:
    exam, totals = record.exam, tuple(s.earned if s.undecided else s.total for s in scripts)
    sat = by_problem(exam, scripts)
    return Analysis(
        totals,
        tuple(problem_figures(marked_problem, totals) for marked_problem in sat),
        tuple(common_mistakes(exam, sat)),
        tuple(comparisons(exam, scripts)),
        tuple(doubt for marked_problem in sat for doubt in key_doubts(exam, marked_problem)),
        tuple(lookalikes(record, scripts, sat)),
    )
