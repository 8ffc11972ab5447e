"""Runs the search for one wrong answer: tries every cause, and keeps those that fit beyond chance."""

from contextlib import suppress
from dataclasses import replace
from functools import reduce
from operator import or_

from stepmark.algebra.functions import NoValue
from stepmark.grading.causes import Cause, Explanation
from stepmark.grading.explaining.calculations import Effort, Exhausted
from stepmark.grading.explaining.candidates import Candidates
from stepmark.grading.explaining.choosing import Chooser
from stepmark.grading.explaining.evidence import BEYOND_CHANCE, BEYOND_CHANCE_IF_WORKED, WORTH_A_LOOK
from stepmark.grading.explaining.trials import Rank, Trial, Trials, WrongAnswers
from stepmark.grading.matching import Followed
from stepmark.grading.model import Slip
from stepmark.grading.recompute import Way
from stepmark.grading.verdicts import Assumed, Sound

# A cause is a rival of the best if it gives the very same number, or is at least a tenth as likely.
_RIVAL_ODDS = 10
_SAME = 1e-6


class Search:
    """Seeks slips in one question of one script, within one allowance of effort."""

    def __init__(self) -> None:
        self._effort = Effort()
        self._wrong: WrongAnswers | None = None

    def explain(self, script: Followed, name: str, *, at_any_chance: bool = False) -> Explanation | None:
        """The slip that best explains an answer, unless none fits more closely than chance would."""
        try:
            if self._wrong is None or self._wrong.script is not script:
                ways = (each.cause.way for each in script.explanations if each.established)
                self._wrong = WrongAnswers(script, reduce(or_, ways, Way(script.work.known)), self._effort)
            return _as_a_marker_saw(self._wrong, name) or _best(self._wrong, name, at_any_chance)
        except Exhausted:
            return None


def _as_a_marker_saw(wrong: WrongAnswers, name: str) -> Explanation | None:
    """The values that a marker saw used for some givens, if they give the answer."""
    used = wrong.script.attempt.used
    names = tuple(each for each in used if each in wrong.calculations[name].names)
    if not names:
        return None
    cause = Cause(names, Way(taken={each: used[each] for each in names}), Slip.MISCOPIED)
    trial = Trials(wrong, name).test(Trial(cause, Rank.KNOWN))
    return replace(Chooser(wrong, name).charged(trial).explanation, named=True) if trial else None


def _best(wrong: WrongAnswers, name: str, at_any_chance: bool) -> Explanation | None:
    script, trials = wrong.script, Trials(wrong, name)
    candidates = Candidates(script, wrong.numbers[name], wrong.calculations[name])
    is_assumed = isinstance(script.verdicts[name], Assumed)
    fits = [] if is_assumed else list(trials.fixed(candidates.fixed()))
    gives_all = (each for each in fits if each.close and len(each.answers) > len(trials.later))
    if trials.later and not any(trials.chance_of_size(each) <= BEYOND_CHANCE for each in gives_all):
        fits += [each for unknown in candidates.unknowns() for each in trials.fitted(unknown)]
    fits = [each for each in fits if not _hides_known_mistakes(wrong, each)]
    if not fits:
        return None
    chances = {each: trials.chance(each) for each in fits}
    credited = sum(isinstance(script.verdicts[each], Sound) for each in script.attempt.numbers)
    sure = [each for each in fits if _is_sure(each, chances[each], credited)]
    kept = sure or [
        each
        for each in fits
        if each.close and (at_any_chance or _is_worth_a_look(each, chances[each], credited))
    ]
    if not kept:
        return None
    best = min(
        kept, key=lambda each: (-len(each.answers), not each.close, each.rank is Rank.FITTED, chances[each])
    )
    chance = chances[best]
    as_good = [each for each in kept if each.rank is Rank.FITTED and len(each.answers) == len(best.answers)]
    if as_good and best.rank is not Rank.FITTED:
        # Any value of some step would give these answers, so they are evidence for this cause only once.
        chance = trials.chance_of_size(best)
        if chance > BEYOND_CHANCE_IF_WORKED:
            best = min(as_good, key=lambda each: (not each.close, chances[each]))
            chance = chances[best]
    rivals = [trials.shortened(each) for each in fits if each is best or _is_rival(each, best, chances)]
    return Chooser(wrong, name).choose(rivals, chance, established=bool(sure))


def _is_sure(trial: Trial, chance: float, credited: int) -> bool:
    """Whether a fit is beyond chance. A single answer must also fit as closely as it was written."""
    limit = BEYOND_CHANCE_IF_WORKED if credited > 1 or len(trial.answers) > 1 else BEYOND_CHANCE
    return chance <= limit and (trial.close or len(trial.evidence) > 1)


def _is_worth_a_look(trial: Trial, chance: float, credited: int) -> bool:
    """For a lone number, nobody is troubled with the kinds of cause that have dozens of candidates."""
    is_lone = not credited and len(trial.answers) == 1
    return chance <= WORTH_A_LOOK and not (is_lone and trial.rank in (Rank.FORMULA, Rank.DIGITS))


def _is_rival(trial: Trial, best: Trial, chances: dict[Trial, float]) -> bool:
    if trial.flat or len(trial.answers) != len(best.answers) or trial.close != best.close:
        return False
    if Rank.FITTED in (trial.rank, best.rank):
        return trial.rank is best.rank
    is_same = abs(trial.predicted - best.predicted) <= _SAME * abs(best.predicted)
    return is_same or chances[trial] <= _RIVAL_ODDS * chances[best]


def _hides_known_mistakes(wrong: WrongAnswers, trial: Trial) -> bool:
    """Whether an unlikely slip would make one error of several that the rubric's author chose to charge."""
    is_unlikely = trial.rank is Rank.FITTED or trial.cause.slip is Slip.POWER_OF_TEN
    return is_unlikely and len(trial.answers) > 1 and all(_is_known_mistake(wrong, n) for n in trial.answers)


def _is_known_mistake(wrong: WrongAnswers, name: str) -> bool:
    seen, work = wrong.numbers[name], wrong.script.work
    for step in wrong.calculations[name].plan.chain:
        for mistake in work.problem.steps[step].rubric.mistakes:
            with suppress(NoValue):
                target = work.from_own(seen.step, wrong.believed | Way({step: mistake}))
                if target.accepts(seen.step, seen.value) and seen.is_close(target):
                    return True
    return False
