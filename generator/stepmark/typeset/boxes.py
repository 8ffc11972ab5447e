"""Answer boxes: how they are grouped into rows, and how their places come back from TeX."""

from collections.abc import Sequence
from functools import lru_cache

from stepmark.exam.content import Box
from stepmark.exam.model import Aspect
from stepmark.exam.printed import Area, AreaKind, Rect
from stepmark.problem.model import Kind
from stepmark.tex import Spot

_SMALL = (Kind.NUMBER, Kind.DECISION)


def _formula_apart(box: Box) -> list[Box]:
    """A number's box, after a line for its formula if that has points of its own."""
    if box.step.kind is not Kind.NUMBER or len(box.items) < 2:
        return [box]
    value, formula = box.items
    return [
        box._replace(
            label=box.label + formula.name.removeprefix(value.name), items=(formula,), points=formula.points
        ),
        box._replace(items=(value,), points=value.points),
    ]


def cells_taken(box: Box, across: int) -> int:
    """How many of a row's cells a box takes. A formula leaves one for its number, if that leaves it two."""
    if box.step.kind not in _SMALL:
        return across
    return max(2, across - 1) if box.items[0].aspect is Aspect.FORMULA else 1


def box_rows(boxes: Sequence[Box], across: int, *, formulas: bool) -> list[tuple[Box, ...]]:
    """The boxes in order, `across` small ones to a row. With `formulas`, each of those has its own line."""
    rows: list[tuple[Box, ...]] = []
    free = 0
    for whole in boxes:
        pieces = _formula_apart(whole) if formulas else [whole]
        if len(pieces) > 1:
            free = 0
        for box in pieces:
            if cells_taken(box, across) > free:
                rows.append(())
                free = across
            rows[-1] += (box,)
            free -= cells_taken(box, across)
    return rows


def area_tag(box: Box, option: str = "") -> str:
    """The words by which TeX reports where a box, or one of its options, was set."""
    item = box.items[0]
    if item.aspect is Aspect.VALUE:
        kind = AreaKind.TICK if option else AreaKind(box.step.kind.value)
    else:
        kind = AreaKind(item.aspect.value)
    return f"{kind.value},{box.label.partition('.')[0]},{item.name},{option}"


@lru_cache(maxsize=4096)
def area_at(spot: Spot) -> Area:
    """The area that a tag stood for, where TeX put it."""
    kind, problem, item, option = spot.tag.split(",")
    return Area(AreaKind(kind), int(problem), item, option, spot.page, Rect(*spot.rect))
