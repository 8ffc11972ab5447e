"""Property tables: CSV with units in the header, read by linear interpolation and never beyond their rows."""

import csv
import math
import re
from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby, pairwise

from stepmark.algebra.functions import NoValue
from stepmark.algebra.latex import symbol_for
from stepmark.algebra.tree import AlgebraError
from stepmark.errors import Fault, InputError, Place
from stepmark.problem.loading.library import Source
from stepmark.text import check_markdown, check_tex
from stepmark.units import Unit, UnitError, plain_number, read_unit, round_figures

MAX_ROWS = 2000
_HEADING = re.compile(r"([A-Za-z]\w*)(?:\s+(from|to))?\s*(?:\[(.*)\]|\((.*)\))?", re.ASCII)
_COMMENT = re.compile(r"#\s*(title|source|symbol\s+\w+)\s*:\s*(.*)", re.IGNORECASE)
_GROUPED = r"[-−]?[1-9]\d{0,2}%s\d{3}"
# A line's number, and its cells.
Row = tuple[int, list[str]]


@dataclass(frozen=True)
class Column:
    """Values in SI, with the significant figures that each was written to."""

    name: str
    tex: str
    unit: Unit
    values: tuple[float, ...]
    figures: tuple[int, ...]

    def rows(self, kept: Sequence[int]) -> "Column":
        values, figures = tuple(self.values[n] for n in kept), tuple(self.figures[n] for n in kept)
        return replace(self, values=values, figures=figures)


@dataclass(frozen=True, eq=False)
class Table:
    """Columns against a rising `key`. With `ends`, each row holds for a band from its key to its end.

    A table of two dimensions has a block for each value of its key: a table against its second variable.
    Its `columns` then run through all the blocks, and the second variable is the first of them.
    """

    name: str
    title: str
    source: str
    key: Column
    ends: Column | None
    columns: Mapping[str, Column]
    blocks: tuple["Table", ...] = ()

    @cached_property
    def span(self) -> tuple[float, float]:
        return self.key.values[0], (self.ends or self.key).values[-1]

    @property
    def axes(self) -> tuple[Column, ...]:
        """The one or two columns at whose values it is read."""
        return (self.key, self.columns[self.blocks[0].key.name]) if self.blocks else (self.key,)

    @property
    def every(self) -> Mapping[str, Column]:
        """The key and the other columns."""
        return {self.key.name: self.key, **self.columns}

    def around(self, at: float) -> tuple[int, int]:
        """The rows or blocks to interpolate between; the same one twice where it alone gives the value."""
        keys, slack = self.key.values, 1e-9 * abs(at)
        below = bisect_right(keys, at + slack) - 1
        if below < 0 or at - slack > (self.ends.values[below] if self.ends else keys[-1]):
            ends = (round_figures(self.key.unit.from_si(x), 5) for x in (*self.span, at))
            low, high, asked = map(plain_number, ends)
            raise NoValue(f"{asked} is outside the rows of the table {self.name} ({low} to {high})")
        return (below, below) if self.ends or at - keys[below] <= slack else (below, below + 1)

    def read(self, column: str, at: float, across: float = 0.0) -> float:
        """With two dimensions, it is read `across` in the blocks on either side, and then between them."""
        below, above = self.around(at)
        if self.blocks:
            low, high = self.blocks[below].read(column, across), self.blocks[above].read(column, across)
        else:
            values = self.columns[column].values
            low, high = values[below], values[above]
        if below == above:
            return low
        keys = self.key.values
        return low + (at - keys[below]) / (keys[above] - keys[below]) * (high - low)

    def between(self, low: float, high: float) -> "Table":
        """The rows, or the blocks, that cover a range."""
        keys = self.key.values
        first = max(bisect_right(keys, low + 1e-9 * abs(low)) - 1, 0)
        kept = range(len(keys))[first : bisect_left(keys, high - 1e-9 * abs(high)) + 1]
        rows = [n for n, owner in enumerate(self._owners) if owner in kept]
        return replace(
            self,
            key=self.key.rows(kept),
            ends=self.ends and self.ends.rows(kept),
            columns={name: column.rows(rows) for name, column in self.columns.items()},
            blocks=self.blocks[kept.start : kept.stop],
        )

    @property
    def _owners(self) -> list[int]:
        """For each row, which value of the key it has."""
        sizes = [len(block.key.values) for block in self.blocks] or [1] * len(self.key.values)
        return [n for n, size in enumerate(sizes) for _ in range(size)]

    def by(self, *names: str) -> "Table":
        """The same rows, to be read at the values of other columns. Raises AlgebraError if they cannot be."""
        axes = [axis.name for axis in self.axes]
        if list(names) == axes:
            return self
        if self.ends:
            raise AlgebraError(f"the table {self.name} has bands, so it can be read only at {self.key.name}")
        if self.blocks:
            if names[0] not in axes:
                raise AlgebraError(f"one of the places in the table {self.name} must be {' or '.join(axes)}")
            flat = {**self.every, self.key.name: self.key.rows(self._owners)}
            grouped = _in_blocks(self, flat, names[0], axes[names[0] == axes[0]])
            return replace(
                grouped,
                blocks=tuple(block.by(names[1]) for block in grouped.blocks),
                columns={names[1]: grouped.columns[names[1]], **grouped.columns},
            )
        values = self.columns[names[0]].values
        if {(a < b) - (a > b) for a, b in pairwise(values)} not in ({1}, {-1}, set()):
            raise AlgebraError(
                f"{names[0]} does not rise or fall steadily in the table {self.name}, so it cannot be read "
                "backwards; under tables:, keep only rows in which it does"
            )
        order = sorted(range(len(values)), key=values.__getitem__)
        columns = {name: column.rows(order) for name, column in self.every.items()}
        return replace(self, key=columns.pop(names[0]), columns=columns)


def _in_blocks(table: Table, flat: Mapping[str, Column], first: str, second: str) -> Table:
    """Rows gathered by one column, and in each block sorted by another."""
    outer, inner = flat[first].values, flat[second].values
    order = sorted(range(len(outer)), key=lambda n: (outer[n], inner[n]))
    groups = [list(group) for _, group in groupby(order, outer.__getitem__)]
    rest = {name: column for name, column in flat.items() if name not in (first, second)}
    blocks = tuple(
        replace(
            table,
            key=flat[second].rows(group),
            columns={name: column.rows(group) for name, column in rest.items()},
            blocks=(),
        )
        for group in groups
    )
    columns = {name: flat[name].rows(order) for name in (second, *rest)}
    return replace(
        table, key=flat[first].rows([group[0] for group in groups]), columns=columns, blocks=blocks
    )


@dataclass(frozen=True)
class Reader:
    """A column as a function, for a lookup inside an expression. Two with the same cells are equal."""

    table: Table = field(compare=False)
    column: Column
    axes: tuple[Column, ...]

    def __call__(self, *place: float) -> float:
        return self.table.read(self.column.name, *place)

    @property
    def tex(self) -> str:
        return self.column.tex


def read_table(name: str, source: Source) -> Table:
    """Read a table. Lines such as `# title: Air`, `# source: ...` and `# symbol cp: c_p` describe it."""
    notes, separator, rows = _split(source)
    if not 2 <= len(rows) <= MAX_ROWS + 1 or len(rows[0][1]) < 2:
        shape = f"a heading such as 'T [K],k [W/(m K)]' and 1 to {MAX_ROWS:,} rows"
        raise InputError(f"a table needs {shape}", Place(source.file, 1))
    (line, headings), *body = _without_remarks(rows)
    faults = _grouped_digits(body, source.file)
    columns = []
    for index, heading in enumerate(headings):
        column, unit = _heading(heading, Place(source.file, line))
        cells = [
            _cell(row, index, len(headings), separator, Place(source.file, n), faults) for n, row in body
        ]
        values = tuple(unit.to_si(value) for value, _ in cells)
        tex = notes.get(f"symbol {column}") or symbol_for(column)
        columns.append(Column(column, tex, unit, values, tuple(figures for _, figures in cells)))
    banded = re.search(r"\sfrom\b", headings[0]) and re.search(r"\sto\b", headings[1])
    key, rest = columns[0], columns[2 if banded else 1 :]
    if len({column.name for column in (key, *rest)}) <= len(rest):
        faults.append(Fault("two columns have the same name; rename one", Place(source.file, line)))
    is_grid = not banded and len(rest) > 1 and _is_grid(key.values)
    seen = set()
    for index, (n, _) in enumerate(body):
        if is_grid and (pair := (key.values[index], rest[0].values[index])) in seen:
            twice = f"an earlier row has the same {key.name} and {rest[0].name}; keep one"
            faults.append(Fault(twice, Place(source.file, n)))
        elif is_grid:
            seen.add(pair)
        elif index and key.values[index] <= key.values[index - 1]:
            faults.append(
                Fault(f"{key.name} must rise from row to row; sort the rows", Place(source.file, n))
            )
    if faults:
        raise InputError(faults)
    title, ends = notes.get("title") or name.replace("_", " ").capitalize(), columns[1] if banded else None
    table = Table(name, title, notes.get("source", ""), key, ends, {column.name: column for column in rest})
    return _in_blocks(table, table.every, key.name, rest[0].name) if is_grid else table


def _is_grid(keys: Sequence[float]) -> bool:
    """Whether most rows share their first value with another, as in a table of two dimensions."""
    return len(set(keys)) * 3 <= len(keys) * 2 and len(keys) > 3


def _without_remarks(rows: list[Row]) -> list[Row]:
    """Leaves out a column of remarks: one after the second that has no unit and no number."""
    (_, headings), *body = rows
    remarks = {
        index
        for index, heading in enumerate(headings)
        if index > 1
        and not heading.endswith(("]", ")"))
        and not any(re.match(r"[-+−]?[.,]?\d", row[index]) for _, row in body if index < len(row))
    }
    return [(n, [cell for index, cell in enumerate(row) if index not in remarks]) for n, row in rows]


def _grouped_digits(body: list[Row], file: str) -> list[Fault]:
    """Among decimal commas, 1.250 may well be more than a thousand."""
    cells = [(n, cell) for n, row in body for cell in row]
    if not any(re.search(r"\d,\d", cell) and not re.fullmatch(_GROUPED % ",", cell) for _, cell in cells):
        return []
    cure = "write it with a decimal comma like the others, and with no digit groups"
    return [
        Fault(f"'{cell}' could be either of two numbers; {cure}", Place(file, n))
        for n, cell in cells
        if re.fullmatch(_GROUPED % r"\.", cell)
    ]


def _split(source: Source) -> tuple[dict[str, str], str, list[Row]]:
    lines = [
        (n, line.replace("\xa0", " ")) for n, line in enumerate(source.text.rstrip("\x1a").split("\n"), 1)
    ]
    remarks = [(n, line) for n, line in lines if line.lstrip('" ').lower().startswith(("#", "sep="))]
    data = [(n, line) for n, line in lines if (n, line) not in remarks and line.strip('",;\t| ')]
    separator = next((sign for sign in "\t;|" if data and sign in data[-1][1]), ",")
    notes = {}
    for n, line in remarks:
        # A spreadsheet quotes such a line, and pads it with empty cells.
        if match := _COMMENT.fullmatch(line.rstrip(separator + " ").strip('" ')):
            kind, *column = match[1].split()
            if trouble := check_tex(match[2]) if column else check_markdown(match[2]):
                raise InputError(trouble, Place(source.file, n))
            notes[" ".join([kind.lower(), *column])] = match[2]
    rows: list[Row] = []
    for n, line in data:
        try:
            cells = [
                cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            ]
        except csv.Error:
            raise InputError(
                "cannot be read as CSV; save the table as CSV again", Place(source.file, n)
            ) from None
        while cells and not cells[-1]:
            cells.pop()
        # A line with one cell above the heading is a title.
        if rows or len(cells) > 1:
            rows.append((n, cells))
    return notes, separator, rows


def _heading(heading: str, place: Place) -> tuple[str, Unit]:
    match = _HEADING.fullmatch(heading)
    if not match:
        cure = "write a name, then its unit, as in 'k [W/(m K)]'"
        if heading[:1].isdigit():
            cure += "; a table of two dimensions has a row for each pair of values, in its first two columns"
        raise InputError(f"'{heading}' is not a heading; {cure}", place)
    try:
        return match[1], read_unit(match[3] or match[4] or "")
    except UnitError as error:
        raise InputError(f"column {match[1]}: {error}", place) from None


def _cell(
    row: list[str], index: int, width: int, separator: str, place: Place, faults: list[Fault]
) -> tuple[float, int]:
    if len(row) != width:
        faults.append(Fault(f"this row has {len(row)} values for {width} columns; give one for each", place))
        return math.nan, 1
    text = row[index].replace("−", "-")
    # Beside commas or tabs, 1,250 could be either of two numbers.
    if separator == ";" or not re.fullmatch(_GROUPED % ",", text):
        text = text.replace(",", ".")
    match = re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,2})?", text, re.ASCII)
    if not match:
        what = f"'{row[index]}' is not a plain number" if text else "a cell is empty"
        faults.append(Fault(f"{what}; write a number like 1250 or 1.25e-3", place))
        return math.nan, 1
    digits = match[1].replace(".", "") if "." in match[1] else match[1].rstrip("0")
    return float(text), min(12, max(1, len(digits.lstrip("0"))))
