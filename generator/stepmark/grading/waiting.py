"""The last stage: makes a question's total a range, from what is sure to the most that settling could give.

An answer that waits for a person bears on more than its own points. Take I = V/R and P = I²R:

- P is in review, and I is blank. A right P would imply I, so I's points are pending too.
- I is wrong, P waits, and E = P·t follows from I. If P turns out to be another number, E no longer follows.
  So E's points are not sure yet, and move from the total to what is pending.
"""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache

from stepmark.algebra.functions import NoValue
from stepmark.exam.model import Aspect
from stepmark.grading.awarding import Awarder
from stepmark.grading.comparing import Compared
from stepmark.grading.matching import follow
from stepmark.grading.messages import Message, note
from stepmark.grading.misplacing import is_keys_number, meanings_in_other_units
from stepmark.grading.model import Change, Mark, QuestionMarks, Verdict
from stepmark.grading.neighbours import may_fit_other_paper
from stepmark.grading.queries import Asked, Query
from stepmark.grading.recompute import Way, Work
from stepmark.grading.verdicts import (
    Correct,
    Implied,
    InReview,
    KnownMistake,
    Misplaced,
    Slipped,
    Sound,
    Verdicts,
    Wrong,
    inferred_slip,
    is_the_keys,
)
from stepmark.problem.model import Kind, Problem

_ROUNDING = 1e-9
_JUST_WRONG = 1.1  # times the tolerance


def widen_range(awarder: Awarder, marks: Sequence[Mark]) -> QuestionMarks:
    """The question's marks, each with what depends on other answers added to its `pending`."""
    compared, unread = awarder.compared, _waiting_steps(awarder, marks)
    settled = {mark.item.step.name for mark in marks if mark.adjustment and mark.item.aspect is Aspect.VALUE}
    asked = {at: query for at, query in compared.in_review.values() if not settled >= {at, *query.also}}
    if not (unread or asked):
        return QuestionMarks(awarder.question, tuple(marks))
    # An answer to a query can only add points. An answer that is yet to be read can also take some away.
    script = _Script(compared, unread)
    in_question = {at: _steps_in_question(compared, at, query) for at, query in asked.items()}
    widened, needed = [], list[str]()
    for mark in marks:
        mark, causes = _widened(awarder, script, in_question, mark)
        widened.append(mark)
        needed += causes
    at_stake = {mark.item.step.name for mark in widened if mark.pending and mark.item.aspect is Aspect.VALUE}
    left = (name for name in dict.fromkeys(needed) if name not in at_stake and script.has_value(name))
    return QuestionMarks(awarder.question, tuple(widened), tuple(left))


def _steps_in_question(compared: Compared, at: str, query: Query) -> set[str]:
    """The steps that may earn more when a query is answered."""
    problem, verdicts = compared.attempt.problem, compared.verdicts
    if query.asked is Asked.OTHER_PAPER:
        return {name for name in verdicts if verdicts[name].value is None} | compared.asked_later
    if query.asked in (Asked.STEPS_SHOWN, Asked.WHICH_STEP):
        return set(query.steps)
    answers, mended = {at, *query.also}, set[str]()
    if query.asked is Asked.SLIP:
        # Once this slip is settled, another may explain the other wrong answers.
        origins = _origins(problem)
        mended = {
            name for name in verdicts if isinstance(verdicts[name], Wrong) and origins[name] & origins[at]
        }
    # An answer that is accepted shows the blank steps behind it, and may lead to a look at the working.
    behind = (name for answer in answers | mended for name in problem.ancestors[answer])
    return mended | {name for name in behind if name in verdicts and verdicts[name].value is None}


def _widened(
    awarder: Awarder, script: "_Script", in_question: Mapping[str, set[str]], mark: Mark
) -> tuple[Mark, list[str]]:
    """One mark, with the waiting steps that it depends on."""
    if mark.adjustment or mark.item.aspect is Aspect.JUDGED:
        return mark, []
    causes = script.could_take_back(mark) if mark.points else []
    if mark.pending:
        return (mark._replace(points=0.0, pending=mark.possible), causes) if causes else (mark, [])
    if causes:
        mark = mark._replace(verdict=Verdict.PENDING, points=0.0, pending=mark.possible, notes=(), cause="")
    else:
        own = (mark.item.step.name, *mark.item.carries)
        causes = script.could_add_to(mark) + [
            at for at, steps in in_question.items() if not steps.isdisjoint(own)
        ]
        causes = list(dict.fromkeys(causes))
        mark = mark._replace(pending=_room_to_rise(awarder, mark)) if causes else mark
    if not mark.pending:
        return mark, []
    said = note(Message.DEPENDS, names=awarder.notes.names(causes))
    if (other := awarder.compared.other_paper) and causes == [other[0]]:
        said = note(Message.WORKING_UNSEEN)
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
    """With no working to look at, a blank step can earn only the implied share, or a known mistake's."""
    share = 1.0
    is_blank = not mark.answer.strip() and awarder.compared.verdicts[mark.item.step.name].value is None
    if is_blank and not mark.item.carries:
        rubric = mark.item.step.rubric
        implied = 1.0 if awarder.compared.attempt.has_working else awarder.exam.marking.implied
        shares = [0.0 if rubric.shown else implied]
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

    compared: Compared
    waiting: Sequence[str]

    @property
    def problem(self) -> Problem:
        return self.compared.attempt.problem

    @property
    def verdicts(self) -> Verdicts:
        return self.compared.verdicts

    @cached_property
    def key(self) -> Work:
        """The question with none of the student's answers."""
        return self.compared.attempt.start()

    @cached_property
    def _numbers(self) -> list[str]:
        return [name for name in self.waiting if self.problem.steps[name].kind is Kind.NUMBER]

    @cached_property
    def _may_be_other_papers(self) -> bool:
        return bool(self._numbers) and may_fit_other_paper(follow(self.compared.attempt))

    def has_value(self, name: str) -> bool:
        return self.problem.steps[name].has_value

    def _among(self, names: Collection[str]) -> list[str]:
        return [name for name in self.waiting if name in names]

    def _sharing_with(self, name: str) -> list[str]:
        """The waiting numbers that one slip could have spoilt together with this step."""
        origins = _origins(self.problem)
        return [each for each in self._numbers if each != name and origins[each] & origins[name]]

    def could_take_back(self, mark: Mark) -> list[str]:
        """The waiting steps that could cost a mark its points."""
        step = mark.item.step
        if mark.item.aspect is Aspect.FORMULA and mark.verdict is Verdict.JUDGED:
            return []
        if step.kind is Kind.FORMULA and mark.answer.strip():
            followed = mark.verdict is not Verdict.CORRECT
            return self._among(self.problem.ancestors[step.name]) if followed else []
        found = self.verdicts[step.name]
        if is_the_keys(found):
            return []
        if self._may_be_other_papers:
            return self._numbers
        causes = (each for name in (step.name, *mark.item.carries) for each in self._could_change(name))
        return list(dict.fromkeys(causes))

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
        if inferred_slip(found) or isinstance(found, Misplaced):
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
            if self._may_be_misplaced(name) or (mark.item.carries and self.compared.attempt.has_working):
                # Any credited number is a reason to look at the working behind a wrong one.
                others = [each for each in self._numbers if each != name]
                return list(dict.fromkeys([*others, *self._could_mend(name, carries=True)]))
            return self._could_mend(name, carries=bool(mark.item.carries))
        return self._could_show(mark)

    def _may_be_misplaced(self, name: str) -> bool:
        """Whether a number is right in another unit, or for a box that waits."""
        read, step = self.compared.attempt.numbers.get(name), self.problem.steps[name]
        target = self.verdicts[name].target
        if read is None or target is None or isinstance(self.verdicts[name], Sound):
            return False
        meanings = meanings_in_other_units(self.problem, step, read)
        return any(target.accepts(step, value) for value, _ in meanings) or any(
            is_keys_number(self.key, self.problem.steps[each], read) for each in self._numbers
        )

    def _could_show(self, mark: Mark) -> list[str]:
        """The waiting steps that could show a blank step, or one of those whose points it holds."""
        name = mark.item.step.name
        causes = self._among(self.problem.ancestors[name]) if mark.answer.strip() else []
        for later, found in self.verdicts.items():
            if _origins(self.problem)[later].isdisjoint((name, *mark.item.carries)):
                continue
            if self.problem.steps[later].kind is not Kind.NUMBER:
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
