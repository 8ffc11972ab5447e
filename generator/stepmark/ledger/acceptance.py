"""Which of the reader's readings count without a person. It is worked out afresh, and never stored.

So a reading goes back to a person as soon as a correction or an amended key takes its credit away.
"""

import string
from collections.abc import Iterator, Mapping

from stepmark.algebra.functions import NoValue
from stepmark.exam.model import Exam, Paper, Question
from stepmark.grading import Mark, Verdict, grade_question
from stepmark.students import Answer
from stepmark.units.typed import Number, read_answer

_CREDITED = (Verdict.CORRECT, Verdict.FOLLOW_THROUGH)
_LOSING = (Verdict.WRONG, Verdict.MISTAKE, Verdict.REVIEW)
_Answers = dict[str, Answer]


def _misreadings(text: str) -> set[str]:
    """What may have been written instead: a figure is another, or a mark is missed or imagined."""
    found = set()
    for n, character in enumerate(text):
        found |= {text[:n] + each + text[n:] for each in "-.1"} | {text[:n] + text[n + 1 :]}
        found |= {text[:n] + each + text[n + 1 :] for each in string.digits if character.isdigit()}
    return found - {text}


def _would_follow(mark: Mark, name: str, value: float) -> bool:
    assert mark.working.inputs and mark.working.chain
    values = {**mark.working.inputs, name: value}
    try:
        for step, method in mark.working.chain.items():
            values[step] = method.compute(values)
    except NoValue:
        return False
    due = values[mark.item.step.name]
    if not (mark.working.interval and isinstance(due, float) and isinstance(mark.working.value, float)):
        return due == mark.working.value
    # The tolerance is a share of the value, or else does not change with it.
    (low, high), target = mark.working.interval, abs(float(mark.working.target or 0))
    share = abs(due) / target if target and not mark.item.step.unit.is_temperature else 1
    return abs(due - mark.working.value) <= (high - low) / 2 * share


def _suspects(exam: Exam, question: Question, mark: Mark, offered: _Answers) -> Iterator[str]:
    """The readings that would be to blame for a lost mark, if they were misread by one character."""
    if (
        mark.verdict not in _LOSING
        or mark.working.value is None
        or not (mark.working.inputs and mark.working.chain)
    ):
        return
    for name in mark.working.starts:
        if answer := offered.get(label := f"{question.number}.{name}"):
            unit = question.task.problem.steps[name].unit
            numbers = (read_answer(text, unit, exam.decimal) for text in _misreadings(answer.text))
            values = {each.value for each in numbers if isinstance(each, Number) and each.value is not None}
            if any(_would_follow(mark, name, value) for value in values):
                yield label


def _credited(exam: Exam, question: Question, answers: _Answers, offered: _Answers) -> _Answers:
    """Those that earn all their points when the rest are left unread, and can have cost no other any."""
    while offered:
        marks = grade_question(exam, question, answers | offered, pending_zero=True).marks
        full = {m.label for m in marks if m.verdict in _CREDITED and m.points >= m.possible - 1e-9}
        if full >= offered.keys():
            full -= {label for mark in marks for label in _suspects(exam, question, mark, offered)}
        if full >= offered.keys():
            break
        offered = {label: answer for label, answer in offered.items() if label in full}
    return offered


class Acceptance:
    """Remembers each question's outcome for as long as its answers stay the same."""

    def __init__(self, exam: Exam) -> None:
        self._exam = exam
        self._known: dict[tuple[str, str, int], tuple[_Answers, _Answers, _Answers]] = {}

    def accepted(self, student: str, paper: Paper, answers: _Answers, read: Mapping[str, str]) -> _Answers:
        """`read` holds the confident readings, by label. Only a box that nobody has answered takes one."""
        found: _Answers = {}
        for question in paper.questions if read else ():
            prefix, key = f"{question.number}.", (student, paper.name, question.number)
            own = {label: answer for label, answer in answers.items() if label.startswith(prefix)}
            offered = {k: Answer(read[k], read=True) for k, old in own.items() if old.unseen and k in read}
            if key not in self._known or self._known[key][:2] != (own, offered):
                # A marker's points have no bearing on a value, and grading refuses any out of range.
                judged = {question.label(i) for i in question.task.items if not i.step.has_value}
                values = {k: a for k, a in own.items() if k not in judged and not k.endswith(".points")}
                self._known[key] = own, offered, _credited(self._exam, question, values, offered)
            found |= self._known[key][2]
        return found
