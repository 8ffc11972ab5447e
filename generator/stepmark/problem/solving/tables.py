"""Property tables: CSV with units in the header, read by linear interpolation and never beyond their rows."""

import csv
import math
import re
from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from stepmark.algebra.functions import NoValue
from stepmark.algebra.latex import symbol_for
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

    def rows(self, kept: slice) -> "Column":
        return replace(self, values=self.values[kept], figures=self.figures[kept])


@dataclass(frozen=True, eq=False)
class Table:
    """Columns against a rising `key`. With `ends`, each row holds for a band from its key to its end."""

    name: str
    title: str
    source: str
    key: Column
    ends: Column | None
    columns: Mapping[str, Column]

    @cached_property
    def span(self) -> tuple[float, float]:
        return self.key.values[0], (self.ends or self.key).values[-1]

    def around(self, at: float) -> tuple[int, int]:
        """The rows to interpolate between; the same row twice where it gives the value by itself."""
        keys, slack = self.key.values, 1e-9 * abs(at)
        below = bisect_right(keys, at + slack) - 1
        if below < 0 or at - slack > (self.ends.values[below] if self.ends else keys[-1]):
            ends = (round_figures(self.key.unit.from_si(x), 5) for x in (*self.span, at))
            low, high, asked = map(plain_number, ends)
            raise NoValue(f"{asked} is outside the rows of the table {self.name} ({low} to {high})")
        return (below, below) if self.ends or at - keys[below] <= slack else (below, below + 1)

    def read(self, column: str, at: float) -> float:
        below, above = self.around(at)
        keys, values = self.key.values, self.columns[column].values
        if below == above:
            return values[below]
        return values[below] + (at - keys[below]) / (keys[above] - keys[below]) * (
            values[above] - values[below]
        )

    def between(self, low: float, high: float) -> "Table":
        """The rows that cover a range."""
        keys = self.key.values
        first = max(bisect_right(keys, low + 1e-9 * abs(low)) - 1, 0)
        kept = slice(first, bisect_left(keys, high - 1e-9 * abs(high)) + 1)
        columns = {name: column.rows(kept) for name, column in self.columns.items()}
        return replace(
            self, key=self.key.rows(kept), ends=self.ends and self.ends.rows(kept), columns=columns
        )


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
    for (n, _), before, after in zip(body[1:], key.values, key.values[1:], strict=False):
        if after <= before:
            faults.append(
                Fault(f"{key.name} must rise from row to row; sort the rows", Place(source.file, n))
            )
    if faults:
        raise InputError(faults)
    title, ends = notes.get("title") or name.replace("_", " ").capitalize(), columns[1] if banded else None
    return Table(name, title, notes.get("source", ""), key, ends, {column.name: column for column in rest})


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
        raise InputError(
            f"'{heading}' is not a heading; write a name, then its unit, as in 'k [W/(m K)]'", place
        )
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
