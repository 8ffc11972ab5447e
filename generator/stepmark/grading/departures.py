"""Goes through the numbers that match nothing, and decides what to believe of each, or what to ask."""

from contextlib import suppress
from dataclasses import replace

from stepmark.algebra.functions import NoValue
from stepmark.grading.causes import Explanation
from stepmark.grading.credit import worth
from stepmark.grading.explaining import Search
from stepmark.grading.implying import with_implied
from stepmark.grading.looking import evidence_stamp
from stepmark.grading.matching import Followed, follow
from stepmark.grading.messages import Message, Note
from stepmark.grading.misplacing import exchanged, in_other_units
from stepmark.grading.model import Slip
from stepmark.grading.notes import Notes
from stepmark.grading.queries import Asked, Query
from stepmark.grading.rounding import rounded_too_early
from stepmark.grading.rulings import Reply, Ruling
from stepmark.grading.verdicts import Assumed, StepVerdict, Unanswered, Verdicts, Wrong, failure


class Departures:
    """One script, as more and more of its wrong numbers are explained."""

    def __init__(self, script: Followed) -> None:
        self._script, self._search = script, Search()
        self._queries: dict[str, Query] = {}

    def explained(self) -> tuple[Followed, dict[str, Query]]:
        failures = Verdicts()
        for name in self._script.attempt.numbers:
            waits = any(name in each.also and each.ruling is None for each in self._queries.values())
            if _is_unexplained(self._script.verdicts[name]) and not waits:
                try:
                    self._explain(name)
                except Exception as error:
                    failures[name] = failure(error)
        return replace(self._script, verdicts=self._script.verdicts | failures), self._queries

    def _explain(self, name: str) -> None:
        script = self._script
        if changed_round := exchanged(script, name):
            self._script = changed_round
            return
        reread = in_other_units(script, name)
        said = script.attempt.rulings.get(name)
        slip = self._search.explain(script, name, at_any_chance=said == Ruling(Reply.YES))
        if reread and reread.confirmed and not (slip and slip.established and _gives_the_rest(script, slip)):
            self._script = reread.script
            return
        answers = slip.answers if slip else (name,)
        ruling = self._ruling(name, answers)
        if _rejects(ruling, slip):
            if not self._ask_about_rounding(name) and slip:
                self._propose(slip, ruling)
        elif reread and not (slip and slip.established and _has_other_cause(slip)):
            self._script = reread.script
        elif slip and slip.established and (slip.cause.mistake or len(slip.answers) > 1):
            self._believe(slip, ruling)
        elif self._ask_about_rounding(name) or slip is None:
            return
        elif slip.established:
            self._believe(slip, ruling)
        else:
            self._propose(slip, ruling)

    def _ruling(self, name: str, answers: tuple[str, ...]) -> Ruling | None:
        ruling = self._script.attempt.rulings.get(name)
        return ruling if ruling and ruling.holds_for(evidence_stamp(self._script, answers)) else None

    def _with(self, slip: Explanation) -> Followed:
        script = self._script
        return follow(script.attempt, [*script.explanations, slip], script.misplaced, script.rounded_early)

    def _may_ask(self, name: str) -> bool:
        return self._script.attempt.has_working and name in self._script.attempt.boxes

    def _believe(self, slip: Explanation, ruling: Ruling | None) -> None:
        """A slip that is beyond chance. If it may lie in steps of different worth, a person says in which."""
        first, places = slip.answers[0], (slip, *slip.elsewhere)  # the cheapest first
        if slip.elsewhere and self._may_ask(first):
            details = (Note(Message.ASK_WHICH_STEP),)
            stamp = evidence_stamp(self._script, slip.answers)
            order = list(self._script.verdicts)
            steps = tuple(sorted((each.charged for each in places), key=order.index))
            self._queries[first] = Query(Asked.WHICH_STEP, Message.WHICH_STEP, details, stamp, ruling, steps)
            slip = _chosen(places, ruling)
        self._script = self._with(slip)

    def _propose(self, slip: Explanation, ruling: Ruling | None) -> None:
        """A slip that may be chance, or that a marker has rejected. It is put to a person if it matters."""
        before, first = self._script, slip.answers[0]
        believed = replace(slip, established=True, unshown=frozenset())
        # A known mistake in the answer's own step claims nothing of any other, so a close fit is enough.
        if slip.cause.mistake and slip.cause.names == slip.answers and not _overrules(ruling):
            self._script = self._with(slip)
            return
        if ruling is None and not (self._may_ask(first) and self._matters(believed)):
            return
        details = tuple(Notes(before.attempt.exam, before.attempt.question).proposal(slip))
        stamp = evidence_stamp(before, slip.answers)
        query = Query(Asked.SLIP, Message.MAY_BE_A_SLIP, details, stamp, ruling, also=slip.answers[1:])
        self._queries[first] = query
        if ruling and ruling.reply is Reply.YES:
            self._script = self._with(believed)

    def _matters(self, slip: Explanation) -> bool:
        """Whether a slip would earn points: from a later answer, from a blank step, or as a known mistake."""
        script, mistake = self._script, slip.cause.mistake
        problem = script.work.problem
        has_blank = any(
            isinstance(script.verdicts.get(name), Unanswered) and problem.steps[name].rubric.points
            for name in problem.ancestors[slip.answers[0]]
        )
        if not (has_blank or len(slip.answers) > 1 or (mistake and mistake.credit)):
            return False
        return _worth(self._with(slip)) > _worth(script)

    def _ask_about_rounding(self, name: str) -> bool:
        """Ask about a near miss that early rounding would explain. Returns whether it is one."""
        script, found = self._script, self._script.verdicts[name]
        if not (isinstance(found, Wrong) and self._may_ask(name)) or name in self._queries:
            return False
        step, read = script.work.problem.steps[name], script.attempt.numbers[name]
        if read.written in script.attempt.printed_givens or not script.attempt.exam.asks_three_figures:
            return False
        if not rounded_too_early(script.work, step, read, float(found.value), found.target):
            return False
        ruling, stamp = self._ruling(name, (name,)), evidence_stamp(script, (name,))
        details = (Note(Message.ASK_ROUNDING),)
        self._queries[name] = Query(Asked.ROUNDING, Message.MAY_BE_ROUNDING, details, stamp, ruling)
        if ruling and ruling.reply is Reply.YES:
            rounded = script.rounded_early | {name}
            self._script = follow(script.attempt, script.explanations, script.misplaced, rounded)
        return True


def _is_unexplained(found: StepVerdict) -> bool:
    if isinstance(found, Assumed):
        return True  # The student may have worked back from it to an earlier step.
    # Nearly any working gives zero from an earlier wrong zero, so that shows no slip in particular.
    return isinstance(found, Wrong) and not (found.value == 0 and found.target.slips)


def _overrules(ruling: Ruling | None) -> bool:
    """Whether a ruling is about a known mistake itself. One from the page is about the steps behind it."""
    return ruling is not None and ruling.reply in (Reply.YES, Reply.NO) and not ruling.stamp


def _rejects(ruling: Ruling | None, slip: Explanation | None) -> bool:
    """Whether a marker's word rules a slip out. An early "no" does not, once later answers prove the slip."""
    if ruling is None or ruling.reply is Reply.YES:
        return False
    if slip is None or not slip.established:
        return True
    if ruling.reply is not Reply.NO or slip.unshown:
        return False  # It answers another query: where the slip lies, or which steps are shown.
    return bool(ruling.stamp) or len(slip.answers) == 1


def _has_other_cause(slip: Explanation) -> bool:
    """Whether anything but the unit of the answer itself would give the same numbers."""
    own_unit = (Slip.UNCONVERTED, Slip.POWER_OF_TEN)
    causes = (slip.cause, *slip.rivals)
    return any(
        each.names != slip.answers[:1] or each.slip not in own_unit
        for each in causes
        if each.slip is not Slip.POWER_OF_TEN
    )


def _gives_the_rest(script: Followed, slip: Explanation) -> bool:
    """Whether a slip would also give the right numbers that are worked from its first answer.

    With D left in mm, a length L comes out 1,000 times too small, and the area πDL is right all the same.
    """
    work, first = script.work, slip.answers[0]
    steps = (work.problem.steps[name] for name in script.attempt.numbers)
    later = [step for step in steps if first in work.plan(step).own]
    for cause in (slip.cause, *slip.rivals):
        with suppress(NoValue):
            values = (script.verdicts[step.name].value for step in later)
            if (
                later
                and cause.names != (first,)
                and all(
                    value is not None and work.from_own(step, cause.way).accepts(step, value)
                    for step, value in zip(later, values, strict=True)
                )
            ):
                return True
    return False


def _chosen(places: tuple[Explanation, ...], ruling: Ruling | None) -> Explanation:
    """Until a person says where a slip lies, only the points that it leaves wherever it lies are sure."""
    if ruling is None:
        return places[-1]
    if ruling.reply is Reply.IN:
        return next((each for each in places if each.charged in ruling.steps), places[0])
    if ruling.reply is Reply.SHOWN:
        return next((each for each in reversed(places) if each.charged not in ruling.steps), places[0])
    return places[0]


def _worth(script: Followed) -> float:
    return worth(script.attempt, with_implied(script))
