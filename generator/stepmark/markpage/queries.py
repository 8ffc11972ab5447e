"""The grader's queries, as the page shows them beside a box."""

from typing import assert_never

from stepmark.exam.model import Exam, Question
from stepmark.grading import Mark
from stepmark.grading.messages import Message, for_marker, note
from stepmark.grading.queries import Asked, Comparison, Query
from stepmark.grading.rulings import Reply
from stepmark.markpage.givens import printed_value
from stepmark.markpage.marking_progress import Json
from stepmark.problem.presenting.working import shown


def query_json(exam: Exam, question: Question, mark: Mark, query: Query) -> Json:
    """One query, open or answered. The page saves a reply, followed by `evidence`, in the field `kind`."""
    found: Json = {
        "asked": query.asked.value,
        "kind": "own" if query.asked is Asked.OTHER_PAPER else "ruling",
        "text": for_marker(query.details),
        "evidence": f": {mark.answer.strip()} #{query.stamp}",
        "reply": query.ruling.reply.value if query.ruling else "",
        "steps": list(query.steps),
        "ticked": _ticked(query),
        "also": list(query.also),
        "comparisons": [_compared(exam, question, each) for each in query.comparisons],
    }
    if query.other_paper:
        # A paper is called after its student, whose name the marker may have hidden.
        found["unnamed"] = for_marker([note(Message.ASK_OTHER_PAPER, paper="(name hidden)")])
    return found


def proposal(mark: Mark) -> str:
    """The slip that a marker has yet to accept or reject, if there is one."""
    slips = (query for query in mark.queries if query.asked is Asked.SLIP and query.ruling is None)
    return next((for_marker(query.details) for query in slips), "")


def _ticked(query: Query) -> list[str]:
    """The step that a ruling chose, or the steps that it found right."""
    ruling = query.ruling
    if ruling is None:
        return []
    named = [name for name in query.steps if name in ruling.steps]
    if query.asked is Asked.WHICH_STEP:
        return named if ruling.reply is Reply.IN else []
    match ruling.reply:
        case Reply.YES:
            return list(query.steps[:-1])
        case Reply.NO:
            return []
        case Reply.SHOWN:
            return named
        case Reply.IN:
            return [name for name in query.steps if name not in named]
        case _:
            assert_never(ruling.reply)


def _compared(exam: Exam, question: Question, row: Comparison) -> Json:
    problem = question.task.problem
    written = "" if row.written is None else shown(row.written, problem.units[row.name], exam.decimal).plain
    own, other = (printed_value(exam, problem, row.name, value) for value in (row.own, row.other))
    return {"name": row.name, "written": written, "own": own, "other": other}
