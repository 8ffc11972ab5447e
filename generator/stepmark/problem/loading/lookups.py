"""Finds the column that a template names, and the columns at whose values it is read."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from stepmark.algebra.tree import AlgebraError
from stepmark.errors import suggest
from stepmark.problem.loading.library import Library
from stepmark.problem.solving.tables import Column, Reader, Table, read_table
from stepmark.units import Dimension


def load_table(name: str, library: Library) -> Table:
    return read_table(name, library.need("table", "templates/tables", name, ".csv"))


@dataclass
class Shelf:
    """The tables of one problem, each read once. Those under `tables:` are cut to their rows."""

    library: Library
    tables: dict[str, Table] = field(default_factory=dict)
    views: dict[tuple[Table, tuple[str, ...]], Table] = field(default_factory=dict)

    def column(self, reference: str) -> tuple[Table, Column]:
        name, dot, column = reference.rpartition(".")
        if not dot:
            raise AlgebraError(f"write the lookup as table.column, as in air.{reference}")
        if name not in self.tables:
            self.tables[name] = load_table(name, self.library)
        return self.tables[name], _column(self.tables[name], column)

    def reader(
        self, reference: str, places: Sequence[Dimension | None], names: Sequence[str] = ()
    ) -> tuple[Reader, list[int]]:
        """How a column is read at places of these dimensions, and the order in which it takes them.

        `names` are the places' columns, where the author has given them.
        """
        table, column = self.column(reference)
        axes = [axis.name for axis in table.axes]
        if len(places) != len(axes):
            raise AlgebraError(
                f"the table {table.name} has two dimensions; give both places, as in at: [{', '.join(axes)}]"
                if table.blocks
                else f"the table {table.name} has one dimension; give one place, as in at: {axes[0]}"
            )
        names = [_column(table, name).name for name in names] or _meant(table, column, places)
        if column.name in names:
            raise AlgebraError(f"{column.name} cannot be read at {column.name} itself; name another column")
        order = sorted(range(len(names)), key=lambda n: [*axes, names[n]].index(names[n]))
        by = tuple(names[n] for n in order)
        if (table, by) not in self.views:
            self.views[table, by] = table.by(*by)
        view = self.views[table, by]
        return Reader(view, view.columns[column.name], view.axes), order


def _column(table: Table, name: str) -> Column:
    if name not in table.every:
        cure = suggest(name, table.every) or f"; it has {', '.join(table.columns)}"
        raise AlgebraError(f"the table {table.name} has no column '{name}'{cure}")
    return table.every[name]


def _meant(table: Table, wanted: Column, places: Sequence[Dimension | None]) -> list[str]:
    """Each place is on its own axis, unless its unit shows that it is a value of another column."""
    names: list[str] = []
    for axis, place in zip(table.axes, places, strict=True):
        free = {n: each for n, each in table.every.items() if n not in (wanted.name, *names)}
        alike = [n for n, each in free.items() if each.unit.dimension == place]
        # A bare number is more likely one that lacks its unit.
        is_plain = axis.name in free and (place is None or place.is_one or not alike)
        if axis.name in alike or is_plain:
            names.append(axis.name)
        elif len(alike) == 1:
            names += alike
        else:
            which = alike or list(free)
            raise AlgebraError(
                f"say at which column of {table.name} it is read ({', '.join(which)}), "
                f"in a lookup: step with at: {{{which[0]}: ...}}"
            )
    return names
