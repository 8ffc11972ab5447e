"""Lines up rows of plain text in columns."""

from collections.abc import Sequence
from itertools import zip_longest

# One long cell should not push every other row across the screen.
_WIDEST = 48


def aligned(rows: Sequence[tuple[str, ...] | str]) -> str:
    """Join rows into lines. A row that is a string, such as a heading, stands outside the columns."""
    cells = zip_longest(*(row[:-1] for row in rows if isinstance(row, tuple)), fillvalue="")
    widths = [max((len(cell) for cell in column if len(cell) <= _WIDEST), default=0) for column in cells]
    return "\n".join(
        row if isinstance(row, str) else "  ".join([*map(str.ljust, row[:-1], widths), row[-1]]).rstrip()
        for row in rows
    )
