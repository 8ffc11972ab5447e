"""Chooses, of all the slips that fit a wrong answer, the one to believe."""

from contextlib import suppress
from dataclasses import replace
from functools import reduce
from operator import or_

from stepmark.algebra.functions import NoValue
from stepmark.grading.causes import Explanation
from stepmark.grading.explaining.candidates import Candidates
from stepmark.grading.explaining.charging import charged_step, contradicts, cost
from stepmark.grading.explaining.effort import Effort, Exhausted
from stepmark.grading.explaining.evidence import BEYOND_CHANCE, BEYOND_CHANCE_IF_WORKED, WORTH_A_LOOK
from stepmark.grading.explaining.trials import FITTED, Trial, Trials, WrongAnswers
from stepmark.grading.matching import Followed
from stepmark.grading.recompute import Way
from stepmark.grading.verdicts import Sound

# Where an explanation stands among others that fit as well.
Order = tuple[float, ...]


class Search:
    """Seeks slips in one question of one script, within one allowance of effort."""

    def __init__(self) -> None:
        self._effort = Effort()
        self._wrong: WrongAnswers | None = None

    def explain(self, script: Followed, name: str) -> Explanation | None:
        """The slip that best explains an answer, unless none fits more closely than chance would."""
        if self._wrong is None or self._wrong.script is not script:
            ways = (each.cause.way for each in script.explanations if each.established)
            self._wrong = WrongAnswers(script, reduce(or_, ways, Way(script.work.known)), self._effort)
        try:
            return _best(self._wrong, name)
        except Exhausted:
            return None


def _best(wrong: WrongAnswers, name: str) -> Explanation | None:
    candidates = Candidates(
        wrong.script, wrong.numbers[name].step, wrong.calculations[name].plan, wrong.assumed
    )
    trials = Trials(wrong, name)
    fits = list(trials.fixed(candidates.fixed()))
    if trials.later and not any(each.close and len(each.answers) > len(trials.later) for each in fits):
        fitted = [each for unknown in candidates.unknown() for each in trials.fitted(unknown)]
        fits += [each for each in fitted if not all(_is_known_mistake(wrong, n) for n in each.answers)]
    weighed = [(each, trials.chance(each)) for each in fits]
    sure = [each for each, chance in weighed if _is_sure(wrong.script, each, chance)]
    kept = sure or [each for each, chance in weighed if chance <= WORTH_A_LOOK and each.close]
    if not kept:
        return None
    # Once a slip is sure, any cause that gives the same answers as closely is a rival for its name.
    strongest = max((len(each.answers), each.close) for each in kept)
    ties = [each for each in fits if (len(each.answers), each.close) == strongest]
    (order, best), *others = sorted((_ordered(wrong, candidates, each) for each in ties), key=lambda o: o[0])
    rivals = {each.cause.names: each for other, each in reversed(others) if _is_rival(other, order)}
    rivals.pop(best.cause.names, None)
    return replace(best, rivals=tuple(reversed(rivals.values())), established=bool(sure))


def _is_sure(script: Followed, trial: Trial, chance: float) -> bool:
    """Whether a fit is beyond chance. A single answer must also fit as closely as it was written."""
    worked = sum(isinstance(script.verdicts[name], Sound) for name in script.attempt.numbers) > 1
    limit = BEYOND_CHANCE_IF_WORKED if worked or len(trial.answers) > 1 else BEYOND_CHANCE
    return chance <= limit and (trial.close or len(trial.evidence) > 1)


def _is_known_mistake(wrong: WrongAnswers, name: str) -> bool:
    """Whether an answer is one of the rubric's own mistakes, which its author has chosen to charge."""
    seen, work = wrong.numbers[name], wrong.script.work
    for step in wrong.calculations[name].plan.chain:
        for mistake in work.problem.steps[step].rubric.mistakes:
            with suppress(NoValue):
                target = work.from_own(seen.step, wrong.assumed | Way({step: mistake}))
                if target.accepts(seen.step, seen.value) and seen.is_close(target):
                    return True
    return False


def _ordered(wrong: WrongAnswers, candidates: Candidates, trial: Trial) -> tuple[Order, Explanation]:
    """First comes a cause that no right answer speaks against, then the likelier kind, then the cheaper."""
    script, cause, answers = wrong.script, trial.cause, tuple(trial.answers)
    way = wrong.assumed | cause.way
    against, shown = contradicts(script, wrong.assumed, cause)
    charged = charged_step(script, wrong.assumed, cause, answers, shown)
    theirs = script.work.run(script.work.plan(candidates.step, way), way.taken)
    values = {name: (theirs[name], candidates.values[name]) for name in (*cause.names, charged)}
    explanation = Explanation(cause, answers, charged, values)
    unseen = cause.names != answers[:1]
    return (against, trial.rank, cost(script, explanation), unseen, len(way.taken)), explanation


def _is_rival(order: Order, best: Order) -> bool:
    """A cause is no rival if a right answer speaks against it, or if it alone needs a fitted value."""
    return order[0] == best[0] and (order[1] == FITTED) == (best[1] == FITTED)
