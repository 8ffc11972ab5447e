"""Puts the grader's queries on the marks that wait for them."""

from collections.abc import Mapping

from stepmark.grading.causes import CauseKind
from stepmark.grading.comparing import Compared
from stepmark.grading.labels import OWN_WORK, RULING
from stepmark.grading.messages import Message, for_marker, note
from stepmark.grading.model import Mark, Verdict
from stepmark.grading.notes import Notes
from stepmark.grading.queries import Asked, Query
from stepmark.students import Answer
from stepmark.text import to_readable


def with_queries(notes: Notes, mark: Mark, compared: Compared, answers: Mapping[str, Answer]) -> Mark:
    """A mark in review keeps the points that no answer can take away."""
    name = mark.item.step.name
    mark = mark._replace(queries=tuple(query for at, query in compared.asked if at == name))
    if name not in compared.in_review or mark.verdict is Verdict.REVIEW:
        return mark
    at, query = compared.in_review[name]
    said = note(Message.IN_REVIEW, reason=note(query.reason))
    if at != name and query.asked is not Asked.OTHER_PAPER:
        said = note(Message.IN_REVIEW, reason=note(Message.RESTS_ON_REVIEW, names=notes.name(at)))
    # Where a slip is sure, what is known of it stands, whatever the person finds.
    is_sure = mark.verdict is Verdict.MISTAKE and query.asked in (Asked.WHICH_STEP, Asked.STEPS_SHOWN)
    is_sure = is_sure or (mark.verdict is Verdict.WRONG and bool(mark.cause))
    about_points = (Message.ONLY_LOST, Message.EARLIER_KEPT, Message.ONE_STEP_LOST, Message.STILL_EARNED)
    known = tuple(each for each in mark.notes if is_sure and each.message not in about_points)
    cause = mark.cause if is_sure else ""
    working = mark.working
    return mark._replace(
        verdict=Verdict.REVIEW,
        pending=mark.possible - mark.points,
        notes=(*known, said),
        working=(working.unexplained or working)._replace(mistake=None, slip_in=(), as_worked=None),
        cause=CauseKind.COPY.of(query.other_paper) if query.other_paper else cause,
        doubt=_for_answer_files(notes, mark.label, query, answers) if at == name else "",
    )


def _for_answer_files(notes: Notes, label: str, query: Query, answers: Mapping[str, Answer]) -> str:
    """The query, with how to answer it away from the marking page."""
    asked, steps = for_marker(query.details), ", ".join(query.steps)
    label += OWN_WORK if query.asked is Asked.OTHER_PAPER else RULING
    replies, shown = "yes or no", f'"shown" and those of {steps} that are right'
    if query.asked is Asked.OTHER_PAPER:
        asked += f" {_side_by_side(notes, query)}."
    elif query.asked is Asked.WHICH_STEP:
        replies = f'"in" and one of {steps}'
    elif query.asked is Asked.STEPS_SHOWN:
        replies = shown
    elif query.steps:
        replies = f"yes, no, or {shown},"
    if label in answers and answers[label].text.strip():
        asked += f" What is entered as {label} does not answer this."
    return f"{asked} Enter {replies} as {label}, or use the marking page"


def _side_by_side(notes: Notes, query: Query) -> str:
    rows = []
    for each in query.comparisons:
        own, other = (
            to_readable(notes.value(v, notes.problem.units[each.name])) for v in (each.own, each.other)
        )
        rows.append(f"{each.name} is {own} here and {other} there")
    return "; ".join(rows)
