"""From the causes that fit some wrong answers: where the slip is charged, and how much may be said of it."""

import math
from dataclasses import dataclass, replace

from stepmark.grading.causes import Cause, Explanation
from stepmark.grading.explaining.charging import charged_step, cost, shown_by_right_answers, was_not_used
from stepmark.grading.explaining.evidence import BEYOND_CHANCE, BEYOND_CHANCE_FOR_UNBOXED, nearest_round
from stepmark.grading.explaining.trials import Rank, Trial, WrongAnswers
from stepmark.grading.model import Slip
from stepmark.grading.verdicts import Assumed, Unanswered
from stepmark.problem.model import Kind
from stepmark.problem.solving.methods import Lookup

# With one answer as evidence, a given is blamed only for what looks like a slip of the pen or of the unit.
_MISCOPIES = (Slip.UNCONVERTED, Slip.DIGITS_EXCHANGED, Slip.POWER_OF_TEN)
# Two values agree if they are within this share, or so many kelvin.
_AGREE, _KELVIN = 0.01, 0.5


@dataclass(frozen=True)
class Charged:
    """One cause, with what it would mean for the marks."""

    trial: Trial
    explanation: Explanation
    contradicted: bool  # a right answer would have been spoilt by it
    cost: float

    @property
    def cause(self) -> Cause:
        return self.trial.cause


class Chooser:
    """Chooses among the causes that fit one wrong answer, the `first`."""

    def __init__(self, wrong: WrongAnswers, first: str) -> None:
        self.wrong, self.first, self.script = wrong, first, wrong.script
        self.attempt, self.problem = wrong.script.attempt, wrong.script.work.problem
        self.spelt_out = self.attempt.formulas.spelt_out_in(wrong.calculations[first].plan.chain)
        self.was_not_used = was_not_used(self.script, wrong.believed, first)

    def charged(self, trial: Trial) -> Charged:
        script, believed, cause = self.script, self.wrong.believed, trial.cause
        way, step = believed | cause.way, self.problem.steps[self.first]
        shown = shown_by_right_answers(script, believed, cause)
        if self.was_not_used and cause.names != (self.first,):
            shown |= self.problem.ancestors[self.first]
        charged = charged_step(script, believed, cause, self.first, shown | self.spelt_out)
        theirs = script.work.run(script.work.plan(step, way), way.taken)
        right = {**script.work.values, **self.wrong.calculations[self.first].values}
        values = {name: (theirs[name], right[name]) for name in right if isinstance(right[name], float)}
        explanation = Explanation(cause, tuple(trial.answers), charged, values, self.first)
        return Charged(trial, explanation, bool(shown), cost(script, explanation))

    def choose(self, trials: list[Trial], chance: float, *, established: bool) -> Explanation:
        every = sorted(map(self.charged, trials), key=self._order)
        causes = [each for each in every if each.contradicted == every[0].contradicted]
        best, is_known = causes[0], bool(causes[0].cause.mistake)
        if is_known:
            causes = [each for each in causes if each.cause.mistake or self._rivals_mistake(each, best)]
        is_own_mistake = is_known and best.cause.names == (self.first,)
        near_miss = 0.0
        if len(best.trial.answers) == 1 and not is_known:
            near_miss = self.wrong.numbers[self.first].chance_as_near_miss(best.trial.predicted)
        is_beyond_chance = max(chance, near_miss) <= BEYOND_CHANCE or is_own_mistake
        is_clear = is_beyond_chance and not (best.contradicted or best.trial.missed)
        named = is_clear and self._is_one_cause(causes)
        differs = self._first_to_differ(causes) if is_clear else self.first
        unshown, elsewhere = frozenset[str](), list[Charged]()
        if not is_known and (taken := self._freely_taken(causes)):
            best, unshown = self._behind_value(taken)
            if best.explanation.charged == self.first and taken.explanation.charged != self.first:
                differs = self.first
            named = named and differs == taken.cause.names[0]
        elif established and not is_known:
            best, unshown, elsewhere = self._placed(causes)
        if established and chance > BEYOND_CHANCE_FOR_UNBOXED and self.attempt.has_working:
            # The fit is too loose to give away the points of steps with no box, where a person can look.
            item = self.attempt.boxes.get(self.first)
            if item and item.carries:
                unshown, elsewhere = unshown.union(item.carries) - {best.explanation.charged}, []
        if isinstance(self.script.verdicts[self.first], Assumed):
            best, named, differs = self._at_first(best), False, self.first
            unshown = self.problem.ancestors[self.first]

        def told(each: Charged) -> Explanation:
            rivals = tuple(other.cause for other in causes if not _is_same_cause(other.cause, each.cause))
            return replace(
                each.explanation, differs=differs, named=named, rivals=rivals, established=established
            )

        return replace(told(best), unshown=unshown, elsewhere=tuple(map(told, elsewhere)))

    def _order(self, each: Charged) -> tuple[object, ...]:
        """First comes a cause that no right answer speaks against, then a known mistake, then the cheaper."""
        is_earlier = each.cause.names != (self.first,)
        is_known = each.trial.rank is Rank.KNOWN
        return (
            each.contradicted,
            not is_known,
            each.cost,
            each.trial.rank,
            is_earlier,
            len(each.cause.way.taken),
        )

    def _rivals_mistake(self, other: Charged, known: Charged) -> bool:
        """Whether another cause casts doubt on a known mistake.

        In the step that the student wrote down, the author's mistake is by far the likeliest cause. In a step
        that nobody has seen it is not, unless the other cause is only the same wrong formula or table again.
        """
        if known.cause.names == (self.first,):
            return False
        is_same_step = known.cause.names[0] in other.cause.names
        return not (is_same_step and other.cause.slip in (Slip.CHANGED_FORMULA, Slip.MISREAD_TABLE))

    def _is_one_cause(self, causes: list[Charged]) -> bool:
        worked, cause = self.attempt.question.task.worked, causes[0].cause
        if len({each.cause.label(worked) for each in causes}) > 1:
            return False
        name = cause.names[0]
        if name in worked:
            # To say that a step which is written rightly was then taken as another number is to guess.
            return name == self.first or isinstance(self.script.verdicts[name], Unanswered)
        return len(causes[0].trial.answers) > 1 or cause.slip in _MISCOPIES

    def _first_to_differ(self, causes: list[Charged]) -> str:
        """The earliest step with no answer that has the same wrong value under every cause."""
        for name in self.wrong.calculations[self.first].plan.chain:
            if name == self.first or self.problem.steps[name].kind is not Kind.NUMBER:
                continue
            theirs, right = causes[0].explanation.values[name]
            slack = _KELVIN if self.problem.units[name].is_temperature else _AGREE * abs(theirs)
            agree = all(abs(each.explanation.values[name][0] - theirs) <= slack for each in causes)
            if agree and abs(theirs - right) > 2 * slack:
                return name
        return self.first

    def _freely_taken(self, causes: list[Charged]) -> Charged | None:
        """The last worked value that may simply have been assumed: it is fitted, or it is a round number."""
        order, found = list(self.wrong.calculations[self.first].plan.names), []
        for each in causes:
            name = each.cause.names[0]
            if (
                name == self.first
                or name not in self.script.verdicts
                or each.cause.slip is Slip.MISREAD_TABLE
            ):
                continue
            if each.trial.rank is Rank.FITTED or self._is_round_by_chance(name, each.cause):
                found.append(each)
        return max(found, key=lambda each: order.index(each.cause.names[0]), default=None)

    def _is_round_by_chance(self, name: str, cause: Cause) -> bool:
        """Whether a value that seems halved or doubled may have been assumed, as h = 100 for 200 may."""
        if cause.slip not in (Slip.DOUBLED, Slip.HALVED) or not self._has_blank_behind(name):
            return False
        if isinstance(self.problem.steps[name].method, Lookup):
            return False  # A table's constants are often round.
        taken = cause.way.taken[name]
        return math.isclose(taken, nearest_round(self.problem.units[name], taken), rel_tol=_AGREE / 2)

    def _has_blank_behind(self, name: str) -> bool:
        verdicts, steps = self.script.verdicts, self.problem.steps
        return isinstance(verdicts[name], Unanswered) and any(
            isinstance(verdicts.get(each), Unanswered) and steps[each].rubric.points
            for each in self.problem.ancestors[name]
        )

    def _behind_value(self, taken: Charged) -> tuple[Charged, frozenset[str]]:
        """A value that may have been assumed shows nothing of the steps behind it.

        If the first answer is itself a round number, the student may have assumed that, and worked back from
        it: from h = 100 to Nu, and from Nu to the friction. Then the answer is charged.
        """
        name = taken.cause.names[0]
        behind = self.problem.ancestors[name]
        figures = self.attempt.numbers[self.first].figures
        if figures == 1 or (figures == 2 < self.attempt.figures and self._has_blank_behind(name)):
            return self._at_first(taken), behind | {name}
        return taken, behind

    def _at_first(self, each: Charged) -> Charged:
        return replace(each, explanation=replace(each.explanation, charged=self.first))

    def _placed(self, causes: list[Charged]) -> tuple[Charged, frozenset[str], list[Charged]]:
        """Where a sure slip is charged, what it leaves unshown, and where else it may lie at another cost.

        A blank box that may hold the slip is not shown to be right, so it takes the charge. If several may,
        the last takes it, and a person looks for the others.
        """
        by_step: dict[str, Charged] = {}
        for each in causes:
            by_step.setdefault(each.explanation.charged, each)
        blank = [
            name
            for name in self.attempt.boxes
            if name in by_step and self.script.verdicts[name].value is None
        ]
        if blank:
            others = frozenset(blank[:-1]) if self.attempt.has_working else frozenset()
            return by_step[blank[-1]], others, []
        cheapest, *others_too = by_step.values()
        if all(math.isclose(each.cost, cheapest.cost) for each in others_too):
            return by_step.get(self.first, cheapest), frozenset(), []
        return cheapest, frozenset(), others_too


def _is_same_cause(one: Cause, other: Cause) -> bool:
    same_change = (one.formula and one.formula.change) is (other.formula and other.formula.change)
    return (one.names, one.slip) == (other.names, other.slip) and one.mistake is other.mistake and same_change
