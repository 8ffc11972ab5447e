"""Finds right numbers in the wrong place: in each other's boxes, or in another unit than the box asks for.

The script is then followed again with those numbers as they were meant.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

from stepmark.algebra.functions import NoValue
from stepmark.exam.rounding import FIGURES_ASKED
from stepmark.grading.causes import InOtherBox, InOtherUnit, Misplacement
from stepmark.grading.matching import Followed, follow, is_exact, precision
from stepmark.grading.recompute import Target, Way, Work
from stepmark.grading.verdicts import Correct, Sound, Wrong
from stepmark.problem.model import Problem, Step
from stepmark.problem.solving.tolerance import is_count, miss
from stepmark.units import read_unit
from stepmark.units.typed import Number

_PREFIXES = (3, -3, 6, -6, 9, -9, 12, -12)  # as powers of ten


@dataclass(frozen=True)
class Reread:
    """A script with some numbers read in other units."""

    script: Followed
    confirmed: bool  # a later answer shows that the student worked on from the value that they meant


def exchanged(script: Followed, name: str) -> Followed | None:
    """The script with a wrong number and a later one changed round, if both are then the key's."""
    numbers, steps = script.attempt.numbers, script.work.problem.steps
    for other in numbers:
        if other == name or other in script.misplaced or isinstance(script.verdicts[other], Correct):
            continue
        if is_keys_number(script.work, steps[name], numbers[other]) and is_keys_number(
            script.work, steps[other], numbers[name]
        ):
            meant = {name: _moved(numbers[other], steps[name]), other: _moved(numbers[name], steps[other])}
            after = _read_as(script, meant, {name: InOtherBox(other), other: InOtherBox(name)})
            if not _spoils(script, after):
                return after
    return None


def is_keys_number(work: Work, step: Step, read: Number) -> bool:
    """Whether a number, wherever it was written, is the key's answer to a step and could be no guess."""
    moved, key = _moved(read, step), work.from_key(step)
    if read.assumed or moved.value is None or not read.written or not key.accepts(step, moved.value):
        return False
    return miss(step, moved.value, float(key.value)) <= key.width / 2 + precision(step, moved, FIGURES_ASKED)


def _moved(read: Number, step: Step) -> Number:
    return Number(step.unit.to_si(read.written), read.written, read.figures, False, False)


def in_other_units(script: Followed, name: str) -> Reread | None:
    """The script with a wrong number read in the unit that makes it right, and so each later one.

    Any prefix may be meant once the habit is known, or if a later answer confirms it. Otherwise only a
    unit that comes naturally is tried: SI, kelvin or Celsius, a fraction or a per cent.
    """
    has_habit = any(isinstance(each, InOtherUnit) for each in script.misplaced.values())
    first = _other_unit(script, name)
    if first is None:
        return None
    after, names = script, list(script.attempt.numbers)
    for each in names[names.index(name) :]:
        if found := _other_unit(after, each):
            after = _read_as(after, {each: found[0]}, {each: found[1]})
    if _spoils(script, after):
        return None
    reread = [each for each in after.misplaced if each not in script.misplaced]
    if _leads_to_wrong_number(after, reread):
        return None
    confirmed = has_habit or any(_is_confirmed(script, after, each) for each in reread)
    is_natural = bool(first[1].unit) and first[0].written not in script.attempt.printed_givens
    return Reread(after, confirmed) if confirmed or is_natural else None


def _other_unit(script: Followed, name: str) -> tuple[Number, InOtherUnit] | None:
    found, read = script.verdicts[name], script.attempt.numbers[name]
    if not isinstance(found, Wrong) or read.other_unit or name in script.misplaced:
        return None
    step = script.work.problem.steps[name]
    for value, unit in meanings_in_other_units(script.work.problem, step, read):
        if found.target.accepts(step, value):
            meant = replace(read, value=value, other_unit=True, alternative=None)
            if _is_close(step, meant, found.target):
                return meant, InOtherUnit(unit)
    return None


def _is_close(step: Step, read: Number, target: Target) -> bool:
    """A number of one figure must be exact, since nearly any such guess is right in some unit."""
    assert read.value is not None
    if read.figures == 1:
        return is_exact(step, read, read.value, target)
    last_place = precision(step, read, read.figures or FIGURES_ASKED)
    return miss(step, read.value, float(target.value)) <= last_place + (target.width + target.rounding) / 2


def meanings_in_other_units(problem: Problem, step: Step, read: Number) -> list[tuple[float, str]]:
    """What a number is in SI if it was meant in another unit, with that unit's name if it comes naturally."""
    units = _other_units(problem, step) if read.written else ()
    return [(read.written * scale + offset, name) for scale, offset, name in units]


@lru_cache(maxsize=4096)
def _other_units(problem: Problem, step: Step) -> tuple[tuple[float, float, str], ...]:
    """Each as its scale, its offset and its name. A fraction's name is "1"."""
    unit = step.unit
    if is_count(step):
        return ()
    if unit.dimension.is_one and unit.plain == "%":
        return ((1.0, 0.0, "1"),)
    if unit.dimension.is_one and not unit.plain:
        return ((0.01, 0.0, "%" if step.within == (0, 1) else ""),)
    natural = [read_unit("K"), read_unit("degC")] if unit.is_temperature else [unit.in_si]
    found = [(each.scale, each.offset, each.plain or "1") for each in natural]
    if not unit.is_temperature and not unit.dimension.is_one:
        found += [(unit.scale * 10.0**power, 0.0, "") for power in _PREFIXES]
        found += [
            (each.scale, 0.0, "") for each in problem.units.values() if each.dimension == unit.dimension
        ]
    return tuple(each for each in dict.fromkeys(found) if each[:2] != (unit.scale, unit.offset))


def _read_as(script: Followed, meant: Mapping[str, Number], how: Mapping[str, Misplacement]) -> Followed:
    attempt = replace(script.attempt, readings={**script.attempt.readings, **meant})
    return follow(attempt, script.explanations, {**script.misplaced, **how}, script.rounded_early)


def _spoils(before: Followed, after: Followed) -> bool:
    """Whether an answer followed from a number as it was written, and does not from what it may mean."""
    return any(
        isinstance(found, Sound) and not isinstance(after.verdicts[name], Sound)
        for name, found in before.verdicts.items()
    )


def _leads_to_wrong_number(script: Followed, names: list[str]) -> bool:
    """Whether a number that is worked from these is wrong. The other unit may then have gone into it."""
    work = script.work
    wrong = (name for name in script.attempt.numbers if isinstance(script.verdicts[name], Wrong))
    return any(not set(names).isdisjoint(work.plan(work.problem.steps[name]).own) for name in wrong)


def _is_confirmed(before: Followed, after: Followed, name: str) -> bool:
    """Whether a later number comes from the value that was meant, and not from the one that was written."""
    work, written = after.work, before.attempt.numbers[name].value
    for later in after.attempt.numbers:
        found, step = after.verdicts[later], work.problem.steps[later]
        if written is None or not isinstance(found, Sound) or name not in work.plan(step).own:
            continue
        # Two temperatures that are both in kelvin follow from each other either way.
        if later in after.misplaced and isinstance(before.verdicts[later], Sound):
            continue
        try:
            if not work.from_own(step, Way(taken={name: written})).accepts(step, found.value):
                return True
        except NoValue:
            return True
    return False
