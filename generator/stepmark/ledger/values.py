"""Makes the values of entries, and works out what they come to under today's files and rubrics."""

from collections.abc import Collection

from stepmark.errors import InputError
from stepmark.exam.model import Aspect, Item
from stepmark.grading import Override
from stepmark.ledger.model import Value
from stepmark.problem.model import Criterion
from stepmark.students import Answer

_CRITERIA_CHANGED = "the rubric's criteria have changed since this was marked"
_SHOWN_TO = 0.005


def award_name(item: Item) -> str:
    """The name under which an answer file gives a marker's points for an item."""
    return f"{item.name}.points" if item.aspect is Aspect.FORMULA else item.name


def _words(criterion: Criterion) -> str:
    return " ".join("".join(piece for piece in criterion.say.walk() if isinstance(piece, str)).split())


def points_award(item: Item, points: float, seen: str) -> Value:
    """Points given outright. `seen` is what the answer files said at the time."""
    return {"points": points, "of": item.points, "criteria": [], "seen": seen}


def criteria_award(item: Item, met: Collection[int], seen: str) -> Value:
    """Points given for the criteria at these positions."""
    points = round(sum(each.points for n, each in enumerate(item.criteria) if n in met), 9)
    criteria = [[_words(each), n in met] for n, each in enumerate(item.criteria)]
    return {**points_award(item, points, seen), "criteria": criteria}


def criteria_met(item: Item, award: Value) -> list[bool] | None:
    """Which of today's criteria an award ticks. None if it ticks none by name, or if that cannot be told."""
    then, now = dict(award["criteria"]), [_words(each) for each in item.criteria]
    if not then or len(award["criteria"]) != len(now):
        return None
    if sorted(then) == sorted(now):
        return [then[words] for words in now]
    # Criteria may be reworded in place, but not reworded and moved at once.
    moved = any(new != old and new in then for new, (old, _) in zip(now, award["criteria"], strict=True))
    return None if moved else [met for _, met in award["criteria"]]


def _rescaled(item: Item, value: Value) -> float:
    """Points keep their share of an item whose worth has been amended."""
    return round(float(value["points"] * item.points / value["of"]), 9) if value["of"] else 0.0


def awarded(item: Item, award: Value) -> Answer:
    """An award, as an answer file would give it."""
    met = criteria_met(item, award)
    if met is None:
        points = _rescaled(item, award)
    else:
        points = round(sum(each.points for each, yes in zip(item.criteria, met, strict=True) if yes), 9)
    return Answer(f"{points:.9g}", float(points), _CRITERIA_CHANGED if award["criteria"] and not met else "")


def override_value(item: Item, points: float, reason: str) -> Value:
    """One student's points for an item, whatever they wrote."""
    return {"points": points, "of": item.points, "reason": reason}


def overridden(item: Item, value: Value) -> Override:
    """An override, as the grader takes it."""
    return Override(_rescaled(item, value), value["reason"])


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
