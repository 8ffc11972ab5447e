"""Makes the values of entries, and works out what they come to under today's files and rubrics."""

import re
from collections.abc import Collection
from difflib import SequenceMatcher

from stepmark.errors import InputError
from stepmark.exam.model import Aspect, Item
from stepmark.grading import Override
from stepmark.ledger.entries import Award, SetMark
from stepmark.problem.model import Criterion
from stepmark.students import Answer

_CRITERIA_CHANGED = "the rubric's criteria have changed since this was marked"
_SHOWN_TO = 0.005
_RESPELT_FROM = 4  # letters


def award_name(item: Item) -> str:
    """The name under which an answer file gives a marker's points for an item."""
    return f"{item.name}.points" if item.aspect is Aspect.FORMULA else item.name


def criterion_words(criterion: Criterion) -> str:
    """A criterion as an award keeps it."""
    return " ".join("".join(piece for piece in criterion.say.walk() if isinstance(piece, str)).split())


def points_award(item: Item, points: float, seen: str) -> Award:
    """Points given outright. `seen` is what the answer files said at the time."""
    return Award(points, item.points, (), seen)


def criteria_award(item: Item, met: Collection[int], seen: str) -> Award:
    """Points given for the criteria at these positions."""
    points = round(sum(each.points for n, each in enumerate(item.criteria) if n in met), 9)
    criteria = tuple((criterion_words(each), n in met) for n, each in enumerate(item.criteria))
    return Award(points, item.points, criteria, seen)


def _is_respelt(old: str, new: str) -> bool:
    """Whether a word has only been spelt again: "labeled" and "labelled", but not "in" and "on"."""
    if old == new:
        return True
    if min(len(old), len(new)) < _RESPELT_FROM or not (old + new).isalpha():
        return False
    kept = sum(block.size for block in SequenceMatcher(None, old, new).get_matching_blocks())
    return old[0] == new[0] and max(len(old), len(new)) - kept == 1


def _same_criterion(old: str, new: str) -> bool:
    """Whether two wordings differ only in spelling, capitals, commas and full stops."""
    before, after = (re.findall(r"[\w.]*\w|[^\s.,;:]", text.casefold()) for text in (old, new))
    return len(before) == len(after) and all(map(_is_respelt, before, after))


def criteria_met(item: Item, award: Award) -> list[bool] | None:
    """Which of today's criteria an award ticks. None if it ticks none by name, or they are other criteria."""
    now, left = [criterion_words(each) for each in item.criteria], list(award.criteria)
    if not left or len(left) != len(now):
        return None
    met = []
    for words in now:
        exact = [each for each in left if each[0] == words]
        found = exact or [each for each in left if each[0] not in now and _same_criterion(each[0], words)]
        if not found:
            return None
        left.remove(found[0])
        met.append(found[0][1])
    return met


def _rescaled(item: Item, value: Award | SetMark) -> float:
    """Points keep their share of an item whose worth has been amended."""
    return round(value.points * item.points / value.of, 9) if value.of else 0.0


def awarded(item: Item, award: Award) -> Answer:
    """An award, as an answer file would give it."""
    met = criteria_met(item, award)
    if met is None:
        points = _rescaled(item, award)
    else:
        points = round(sum(each.points for each, yes in zip(item.criteria, met, strict=True) if yes), 9)
    return Answer(f"{points:.9g}", float(points), _CRITERIA_CHANGED if award.criteria and not met else "")


def overridden(item: Item, value: SetMark) -> Override:
    """An override, as the grader takes it."""
    return Override(_rescaled(item, value), value.reason)


def _same(one: str, other: str) -> bool:
    try:
        return one.split() == other.split() or float(one) == float(other)
    except ValueError:
        return False


def settle(entered: Answer, seen: str, filed: Answer | None) -> Answer | None:
    """What a person entered outranks a file, unless the file has since come to say something else."""
    if filed and not _same(filed.text, seen) and not _same(filed.text, entered.text):
        where = f" at {filed.place}" if filed.place else ""
        typed = f'"{entered.text}" was entered' if entered.text else "this was cleared"
        doubt = f'{typed} on the marking page, but the answer{where} has since become "{filed.text}"'
        return Answer(entered.text or filed.text, None, doubt, filed.place)
    return entered if entered.text else None


def points_within(item: Item, points: float, label: str) -> float:
    """Refuse points that an item cannot earn. Its worth, rounded as it is shown, means all of it."""
    if abs(points - item.points) < _SHOWN_TO:
        return item.points
    if not 0 <= points <= item.points:
        raise InputError(f"{label} is worth {item.points:g}; give from 0 to that, not {points:g}")
    return points
