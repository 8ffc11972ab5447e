"""Marks a whole class, on every core if it is large enough to repay that."""

from collections.abc import Callable

from stepmark.exam.model import Record
from stepmark.grading import ScriptMarks
from stepmark.ledger import ClassMarks
from stepmark.ledger.class_marks import other_papers
from stepmark.ledger.sittings import Sitting
from stepmark.progress import Progress, silent
from stepmark.tex import processors
from stepmark.workers import Team

# Marking so many items takes about twice as long as starting a worker, even if nearly all are right.
ITEMS_FOR_A_WORKER = 20_000


def mark_class(
    class_marks: ClassMarks,
    *,
    pending_zero: bool = False,
    jobs: int | None = None,
    progress: Progress = silent,
) -> tuple[ScriptMarks, ...]:
    """The marks of everyone who handed something in. `jobs` limits the processes; by default, one a core."""
    sittings = [sitting for student in class_marks.members for sitting in class_marks.sat(student)]
    numbers = {id(sitting): number for number, sitting in enumerate(sittings)}
    students = sum(bool(class_marks.sat(student)) for student in class_marks.members)

    def job(number: int) -> Callable[[], ScriptMarks]:
        return class_marks.grading(sittings[number], pending_zero=pending_zero)

    scripts, done = list[ScriptMarks](), 0
    with Team(job, count=len(sittings), workers=_workers_for(sittings, jobs)) as team:
        if team.has_workers:
            _share_papers(team, class_marks.record, sittings)
        for script in class_marks.each_script(
            lambda sitting: team.result(numbers[id(sitting)]), pending_zero=pending_zero
        ):
            scripts.append(script)
            # The team counts sittings, and a student may have several.
            done = min(max(done, len(scripts) + team.done_ahead), students)
            progress("Marking", done, students)
    return tuple(scripts)


def _workers_for(sittings: list[Sitting], jobs: int | None) -> int:
    """How many processes to start, besides this one."""
    papers = (sitting.paper for sitting in sittings if sitting.paper)
    items = sum(len(question.task.items) for paper in papers for question in paper.questions)
    return min((jobs or processors()) - 1, items // ITEMS_FOR_A_WORKER)


def _share_papers(team: Team[ScriptMarks], record: Record, sittings: list[Sitting]) -> None:
    """Every process needs every paper's key. They are solved once, while the workers start."""
    papers = other_papers(record)
    papers.solve_all()
    # A quiz's papers are not in the record.
    sat = [sitting.paper for sitting in sittings]
    team.share((record, papers, sat), kept=["variant"])
