"""The one reader of class files: any format in, tables with a header and even rows out."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from statistics import median

from stepmark.classfiles import limits
from stepmark.classfiles.cells import Row, tidy, unguard
from stepmark.classfiles.codepages import decode
from stepmark.classfiles.delimited import delimited_rows
from stepmark.classfiles.markup import markup_sheets
from stepmark.classfiles.workbooks import is_workbook, workbook_sheets
from stepmark.errors import InputError, Place
from stepmark.files import read_bytes


@dataclass(frozen=True)
class Table:
    """A text file or one sheet of a workbook. Its rows can be gone through once.

    `rank` is 0 when no row looked like a header; `titles` are then the cells of the first with several.
    """

    place: Place
    titles: tuple[str, ...]
    rank: int
    rows: Iterator[Row]

    def at(self, line: int) -> Place:
        """The place of one of the rows."""
        return Place(self.place.file, line)


def read_tables(path: Path, rank: Callable[[list[str]], int]) -> tuple[list[Table], list[str]]:
    """Read a file's tables, and notices. The header is the early row that `rank` puts highest."""
    place = Place(str(path))
    data = read_bytes(path, limits.FILE_BYTES)
    notices: list[str] = []

    def rank_cells(cells: list[str]) -> int:
        return rank([tidy(cell[: limits.IDENTITY_LENGTH]) for cell in cells[: limits.COLUMNS]])

    if workbook := is_workbook(data):
        sheets = workbook_sheets(data, place)
    else:
        text, notices = decode(data, place)
        marked_up = markup_sheets(text, place)
        workbook, sheets = bool(marked_up), marked_up or [("", delimited_rows(text, place, rank_cells))]
    tables = []
    for name, rows in sheets:
        filled = (row for row in rows if "".join(row[1]).strip())
        if not (early := list(islice(filled, limits.HEADER_ROWS))):
            continue
        ranks = [rank_cells(cells) for _, cells in early]
        # Where no title is known, the header is the first row that is more than a heading.
        counts = [sum(map(bool, map(str.strip, cells))) for _, cells in early]
        wide = (n for n, count in enumerate(counts) if count > max(1, median(counts[n:]) / 2))
        start = ranks.index(max(ranks)) if any(ranks) else next(wide, 0)
        line, header = early[start]
        where = Place(f"{path}[{name}]" if len(sheets) > 1 else str(path), line)
        if len(header) > limits.COLUMNS:
            raise InputError(f"has more than the limit of {limits.COLUMNS:,} columns; split it", where)
        body = chain(early[start + 1 :], filled)
        if workbook:
            body = chain(whole := list(body))
            header = header + [""] * (max((len(cells) for _, cells in whole), default=0) - len(header))
        titles = tuple(tidy(unguard(cell)) for cell in header)
        tables.append(Table(where, titles, ranks[start], _even(body, header, where)))
    if not tables:
        raise InputError("is empty; give a file with a header row and a row for each student", place)
    return tables, notices


def listed(words: Iterable[str], most: int = 20) -> str:
    """Words for a message, cut short when there are many. A long one keeps its end, as a path must."""
    every = [word if len(word) <= 80 else f"{word[:37]}...{word[-40:]}" for word in words]
    return ", ".join(every[:most]) + (f" and {len(every) - most:,} more" if len(every) > most else "")


def _even(rows: Iterable[Row], header: list[str], place: Place) -> Iterator[Row]:
    width = len(header)
    for line, cells in rows:
        if len(cells) != width:
            if "".join(cells[width:]).strip():
                raise InputError(
                    f"this row has {len(cells)} cells and the header has {width}; "
                    'put quotation marks round a value that holds the separator, as in "12,5"',
                    Place(place.file, line),
                )
            cells = cells[:width] + [""] * (width - len(cells))
        # Files that were pasted together repeat their header.
        if cells[0].lstrip("\ufeff") != header[0] or cells[1:] != header[1:]:
            yield line, cells
