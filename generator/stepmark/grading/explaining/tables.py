"""What a student reads who goes to the wrong place in a table: all its columns at once."""

from dataclasses import dataclass
from functools import lru_cache

from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Values, evaluate
from stepmark.problem.model import Problem
from stepmark.problem.solving.methods import Lookup
from stepmark.problem.solving.tables import Table
from stepmark.units import Dimension

MAX_ROWS = 40  # those nearest to the right place
At = tuple[float, ...]  # a value on each of a table's axes


@dataclass(frozen=True, eq=False)
class Place:
    """The steps that are read at one place in one table, each with its column."""

    lookup: Lookup
    columns: dict[str, str]

    def read(self, table: Table, at: At) -> dict[str, float]:
        """What each step would be. It is empty beyond the table's rows."""
        has = table.blocks[0].columns if table.blocks else table.columns
        try:
            return {n: table.read(column, *at) for n, column in self.columns.items() if column in has}
        except NoValue:
            return {}


def where(lookup: Lookup, values: Values) -> At:
    return tuple([evaluate(place, values) for place in lookup.places])


def moved(at: At, axis: int, value: float) -> At:
    return (*at[:axis], value, *at[axis + 1 :])


@lru_cache(maxsize=256)
def places(problem: Problem) -> dict[str, Place]:
    """The place of every step that is read from a table."""
    shared: dict[object, Place] = {}
    found = {}
    for name, step in problem.steps.items():
        if isinstance(method := step.method, Lookup):
            found[name] = shared.setdefault((method.table, method.places), Place(method, {}))
            found[name].columns[name] = method.column
    return found


@lru_cache(maxsize=16384)
def reading(place: Place, table: Table, at: At) -> dict[str, float]:
    """The same rows are tried for a whole class."""
    return place.read(table, at)


def wrong_places(
    problem: Problem, place: Place, right: At, values: dict[str, float]
) -> list[tuple[Table, At]]:
    """Another of the problem's values of that kind, another row, or the right place in another table."""
    table, others = place.lookup.table, []
    alike, tables = _alike(problem, table)
    for axis, column in enumerate(table.axes):
        rows = tuple(dict.fromkeys(column.values))
        if len(rows) > MAX_ROWS:
            rows = tuple(sorted(rows, key=lambda key: abs(key - right[axis]))[:MAX_ROWS])
        named = [values[name] for name in alike[axis] if name in values]
        others += [
            (table, moved(right, axis, at)) for at in dict.fromkeys([*named, *rows]) if at != right[axis]
        ]
    return others + [(other, right) for other in tables]


@lru_cache(maxsize=1024)
def _alike(problem: Problem, table: Table) -> tuple[list[list[str]], list[Table]]:
    """For each axis of a table, the quantities of its dimension; and the other tables with such axes."""

    def dimensions(each: Table) -> list[Dimension]:
        return [axis.unit.dimension for axis in each.axes]

    names = [
        [name for name, unit in problem.units.items() if unit.dimension == own and not own.is_one]
        for own in dimensions(table)
    ]
    tables = (each for each in problem.tables.values() if each.name != table.name)
    return names, [each for each in tables if dimensions(each) == dimensions(table)]
