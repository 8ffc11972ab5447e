"""A class's marks regrouped by problem and item, whatever their numbers on each paper."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from stepmark.exam.model import Exam, Item, Question, Task
from stepmark.grading import Mark, QuestionMarks, ScriptMarks, Verdict
from stepmark.students import Student

ERRORS = frozenset((Verdict.WRONG, Verdict.MISTAKE, Verdict.WRONG_UNIT))
ACCEPTED = frozenset((Verdict.CORRECT, Verdict.FOLLOW_THROUGH))


@dataclass(frozen=True)
class Column:
    """One item, with the mark of everyone who met it. The lists run in step."""

    item: Item
    scripts: list[int] = field(default_factory=list)  # positions in the class
    students: list[Student] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)


@dataclass(frozen=True)
class ProblemMarks:
    """One task, with the work of everyone who was set it."""

    task: Task
    entry: int
    work: dict[int, QuestionMarks]  # by position in the class
    columns: dict[str, Column]  # by the item's name, in the order of the paper


def by_problem(exam: Exam, scripts: Sequence[ScriptMarks]) -> list[ProblemMarks]:
    """The tasks that anybody sat, in the order of the exam file."""
    found = {
        task.key: ProblemMarks(task, index, {}, {item.name: Column(item) for item in task.items})
        for index, entry in enumerate(exam.entries)
        for task in entry.tasks
    }
    for position, script in enumerate(scripts):
        for marked in script.questions:
            # A problem that a student chose not to answer says nothing of its difficulty.
            if script.best and not script.counts(marked) and not any(m.answer for m in marked.marks):
                continue
            question = marked.question
            marked_problem = found[question.task.key]
            marked_problem.work[position] = marked
            for mark in marked.marks:
                if (column := marked_problem.columns.get(mark.item.name)) is None:
                    column = marked_problem.columns[mark.item.name] = Column(mark.item)
                column.scripts.append(position)
                column.students.append(script.student)
                column.questions.append(question)
                column.marks.append(mark)
    # An online quiz leaves some of a task's items out.
    return [
        ProblemMarks(each.task, each.entry, each.work, {n: c for n, c in each.columns.items() if c.marks})
        for each in found.values()
        if each.work
    ]
