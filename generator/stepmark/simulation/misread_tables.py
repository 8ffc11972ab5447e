"""The methods of a student who reads a table at another row, in every column that is read at that place."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from random import Random

from stepmark.algebra.tree import Expr, evaluate, number
from stepmark.exam.model import Question
from stepmark.problem.solving.methods import Lookup
from stepmark.problem.solving.tables import Column
from stepmark.units import plain_number

_FARTHEST_ROWS = 3
_MISREADINGS_OF_A_PLACE = 4


def misread_tables(question: Question, random: Random) -> Iterator[tuple[str, Mapping[str, Lookup]]]:
    """For each misreading, a description and the methods of the steps that it changes, in their order.

    A table of two dimensions is misread along one of them at a time.
    """
    lookups: dict[tuple[str, Expr], dict[str, Lookup]] = {}
    axes: dict[tuple[str, Expr], Column] = {}
    for step in question.task.steps:
        if isinstance(step.method, Lookup):
            table = step.method.table
            for place, axis in zip(step.method.places, table.axes, strict=True):
                lookups.setdefault((table.name, place), {})[step.name] = step.method
                axes[table.name, place] = axis
    for (table_name, place), axis in axes.items():
        rows = _other_rows(axis, evaluate(place, question.variant.values))
        for row in random.sample(rows, min(len(rows), _MISREADINGS_OF_A_PLACE)):
            changed = {name: _read_at(each, place, row) for name, each in lookups[table_name, place].items()}
            printed = plain_number(axis.unit.from_si(row), 4, zeros=False)
            yield f"{table_name} read at {axis.name} = {printed}", changed


def _other_rows(axis: Column, right: float) -> list[float]:
    """The rows on either side of the nearest one. To take the nearest is rough, but is no error."""
    rows = sorted(set(axis.values))
    nearest = rows.index(min(rows, key=lambda row: abs(row - right)))
    return [row for index, row in enumerate(rows) if 0 < abs(index - nearest) <= _FARTHEST_ROWS]


def _read_at(lookup: Lookup, place: Expr, row: float) -> Lookup:
    return replace(lookup, at=number(row)) if lookup.at == place else replace(lookup, across=number(row))
