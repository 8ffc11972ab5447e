"""The last stage: makes a question's total a range, from what is sure to the most that settling could give.

An answer that waits for a person bears on more than its own points. Take I = V/R and P = I²R:

- P is in review, and I is blank. A right P would imply I, so I's points are pending too.
- I is wrong, P waits, and E = P·t follows from I. If P turns out to be another number, E no longer follows.
  So E's points are not sure yet, and move from the total to what is pending.
"""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from stepmark.algebra.functions import NoValue
from stepmark.exam.model import Aspect
from stepmark.grading.awarding import Awarder
from stepmark.grading.messages import Message, note
from stepmark.grading.model import Change, Mark, QuestionMarks, Verdict
from stepmark.grading.recompute import Way, Work
from stepmark.grading.verdicts import (
    Correct,
    Implied,
    InReview,
    KnownMistake,
    Slipped,
    Verdicts,
    inferred_slip,
)
from stepmark.problem.model import Kind, Problem

_ROUNDING = 1e-9
_JUST_WRONG = 1.1  # times the tolerance


def widen_range(awarder: Awarder, marks: Sequence[Mark]) -> QuestionMarks:
    """The question's marks, each with what depends on other answers added to its `pending`."""
    waiting = _waiting_steps(awarder, marks)
    if not waiting:
        return QuestionMarks(awarder.question, tuple(marks))
    key = awarder.compared.attempt.start()
    script = _Script(awarder.question.task.problem, awarder.compared.verdicts, waiting, key)
    widened, needed = [], list[str]()
    for mark in marks:
        mark, causes = _widened(awarder, script, mark)
        widened.append(mark)
        needed += causes
    at_stake = {mark.item.step.name for mark in widened if mark.pending and mark.item.aspect is Aspect.VALUE}
    unread = (name for name in dict.fromkeys(needed) if name not in at_stake and script.has_value(name))
    return QuestionMarks(awarder.question, tuple(widened), tuple(unread))


def _widened(awarder: Awarder, script: "_Script", mark: Mark) -> tuple[Mark, list[str]]:
    """One mark, with the waiting steps that it depends on."""
    if mark.adjustment or mark.item.aspect is Aspect.JUDGED or mark.pending:
        return mark, []
    if mark.points and (causes := script.could_take_back(mark)):
        mark = mark._replace(verdict=Verdict.PENDING, points=0.0, pending=mark.possible, notes=())
    elif causes := script.could_add_to(mark):
        mark = mark._replace(pending=_room_to_rise(awarder, mark))
    if not mark.pending:
        return mark, []
    said = note(Message.DEPENDS, names=awarder.notes.names(causes))
    return mark._replace(notes=(*mark.notes, said)), causes


def _waiting_steps(awarder: Awarder, marks: Sequence[Mark]) -> list[str]:
    """The steps whose value or equation a person has yet to read.

    An override settles an answer in review. It does not settle a scanned box that nobody has looked at.
    """
    waiting = [name for name, found in awarder.compared.verdicts.items() if isinstance(found, InReview)]
    for mark in marks:
        name = mark.item.step.name
        if mark.item.step.kind is Kind.FORMULA and mark.verdict is Verdict.REVIEW:
            waiting.append(name)
        overridden = mark.adjustment is not None and mark.adjustment.change is Change.OVERRIDE
        is_the_step = mark.item.aspect is Aspect.VALUE or not mark.item.step.has_value
        if overridden and is_the_step and not awarder.unseen(mark):
            waiting = [each for each in waiting if each != name]
    return list(dict.fromkeys(waiting))


def _room_to_rise(awarder: Awarder, mark: Mark) -> float:
    """A blank step can earn only the implied share, or that of a known mistake which is charged there."""
    share = 1.0
    if not mark.answer.strip() and awarder.compared.verdicts[mark.item.step.name].value is None:
        rubric = mark.item.step.rubric
        shares = [0.0 if rubric.shown else awarder.exam.marking.implied]
        if mark.item.aspect is Aspect.VALUE:
            shares += [mistake.credit for mistake in rubric.mistakes]
        share = max(shares)
    room = mark.possible * share - mark.points
    return room if room > _ROUNDING else 0.0


@lru_cache(maxsize=512)
def _origins(problem: Problem) -> dict[str, frozenset[str]]:
    """For each step: itself, and every step and given that goes into it."""
    direct = {}
    for name, step in problem.steps.items():
        direct[name] = {*step.needs, *step.method.uses}
        direct[name] |= {each for other in step.rubric.also for each in other.method.uses}
        direct[name] |= {each for mistake in step.rubric.mistakes for each in mistake.follows}
    origins = {}
    for name in problem.steps:
        found, queue = set[str](), [name]
        while queue:
            if (each := queue.pop()) not in found:
                found.add(each)
                queue += direct.get(each, ())
        origins[name] = frozenset(found)
    return origins


@dataclass(frozen=True)
class _Script:
    """One question's verdicts, with the steps that wait."""

    problem: Problem
    verdicts: Verdicts
    waiting: Sequence[str]
    key: Work  # the question with none of the student's answers

    def has_value(self, name: str) -> bool:
        return self.problem.steps[name].has_value

    def _among(self, names: Collection[str]) -> list[str]:
        return [name for name in self.waiting if name in names]

    def _sharing_with(self, name: str) -> list[str]:
        """The waiting numbers that one slip could have spoilt together with this step."""
        origins = _origins(self.problem)
        numbers = (each for each in self.waiting if self.problem.steps[each].kind is Kind.NUMBER)
        return [each for each in numbers if each != name and origins[each] & origins[name]]

    def could_take_back(self, mark: Mark) -> list[str]:
        """The waiting steps that could cost a mark its points."""
        step = mark.item.step
        if mark.item.aspect is Aspect.FORMULA and mark.verdict is Verdict.JUDGED:
            return []
        if step.kind is Kind.FORMULA and mark.answer.strip():
            followed = mark.verdict is not Verdict.CORRECT
            return self._among(self.problem.ancestors[step.name]) if followed else []
        return self._could_change(step.name)

    def _could_change(self, name: str) -> list[str]:
        """The key's own answer stays right, whatever is read elsewhere. One worked from others may not."""
        found = self.verdicts[name]
        if isinstance(found, Implied):
            return self._could_stop_implying(name, found.shown_by)
        if isinstance(found, Slipped) and found.value is None:
            return self._could_stop_implying(name, found.explanation.answers[0])
        if found.value is None:
            return []
        target = found.target
        if isinstance(found, Slipped | KnownMistake) and found.as_worked:
            target = found.as_worked
        chain = target.plan.chain if target and target.plan else ()
        causes = self._among([each for each in chain if each != name])
        # A slip is believed on the evidence of all the answers that it could have spoilt.
        if inferred_slip(found):
            causes += self._sharing_with(name)
        return list(dict.fromkeys(causes))

    def _could_stop_implying(self, blank: str, source: str) -> list[str]:
        """The waiting steps that could stop an answer from implying a blank step."""
        is_right = isinstance(self.verdicts[source], Correct)
        causes = self._could_be_wrong_between(blank, source) if is_right else self._sharing_with(source)
        return list(dict.fromkeys([*self._could_change(source), *causes]))

    def _could_be_wrong_between(self, blank: str, source: str) -> list[str]:
        """The waiting steps between a blank step and the right answer that implies it.

        If one of them may be wrong and still lead to that answer, the answer no longer shows the blank step.
        Say that Nu is blank, h waits, and a right Q hardly depends on h. If h is wrong, Q says nothing of Nu.
        """
        ancestors, value = self.problem.ancestors, self.verdicts[source].value
        between = [each for each in self._among(ancestors[source]) if blank in ancestors[each]]
        later, found = self.problem.steps[source], []
        for step in (self.problem.steps[each] for each in between):
            if step.kind is not Kind.NUMBER or value is None:
                continue
            right = self.key.from_key(step)
            for wrong in (float(right.value) + side * _JUST_WRONG * right.width for side in (1, -1)):
                with suppress(NoValue):
                    if self.key.from_own(later, Way(taken={step.name: wrong})).accepts(later, value):
                        found.append(step.name)
        return found

    def could_add_to(self, mark: Mark) -> list[str]:
        """The waiting steps that could earn a mark more points."""
        name = mark.item.step.name
        if mark.points >= mark.possible - _ROUNDING:
            return []
        if self.verdicts[name].value is not None:
            return self._could_mend(name, carries=bool(mark.item.carries))
        causes = self._among(self.problem.ancestors[name]) if mark.answer.strip() else []
        for later, found in self.verdicts.items():
            if self.problem.steps[later].kind is not Kind.NUMBER or name not in _origins(self.problem)[later]:
                continue
            if later in self.waiting:
                causes.append(later)
            elif found.value is not None and not isinstance(found, Correct):
                causes += self._could_mend(later, carries=True)
            elif found.value is not None:
                # It may turn out to be right by another method, which shows other steps.
                causes += self._could_change(later)
        return list(dict.fromkeys(causes))

    def _could_mend(self, name: str, *, carries: bool) -> list[str]:
        """The waiting steps that an answer may turn out to follow from, or to share a slip with."""
        origins = _origins(self.problem)
        causes = self._among(origins[name] - {name})
        steps = list(self.verdicts)
        # A slip is charged at the first step that it spoils. So an answer gains only if an earlier step can
        # take the charge, or if it carries the points of steps with no box.
        earlier = (
            each
            for each in steps[: steps.index(name)]
            if not isinstance(self.verdicts[each], Correct) and origins[each] & origins[name]
        )
        if self.problem.steps[name].kind is Kind.NUMBER and (carries or any(earlier)):
            causes += self._sharing_with(name)
        return list(dict.fromkeys(causes))
