"""Bad input, reported as a compiler would: the file, the place, what is wrong and the cure."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches


@dataclass(frozen=True)
class Place:
    """A file as the user would name it, with a line (or a spreadsheet's row) where one is known."""

    file: str
    line: int | None = None

    def __str__(self) -> str:
        return self.file if self.line is None else f"{self.file}:{self.line}"


@dataclass(frozen=True)
class Fault:
    """One thing that is wrong, with its cure."""

    message: str
    place: Place | None = None

    def __str__(self) -> str:
        return self.message if self.place is None else f"{self.place}: {self.message}"


class InputError(Exception):
    """Input that cannot be used. The command line prints each fault on a line and exits with 2."""

    def __init__(self, problem: str | Iterable[Fault], place: Place | None = None) -> None:
        self.faults = (Fault(problem, place),) if isinstance(problem, str) else tuple(dict.fromkeys(problem))
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


def suggest(word: str, known: Iterable[str]) -> str:
    """Return "; did you mean x?" for the known word nearest a misspelt one, or nothing."""
    words = sorted(known)
    near = [w for w in words if w.casefold() == word.casefold()] or get_close_matches(word, words, n=1)
    return f"; did you mean {near[0]}?" if near else ""


def counted(count: int, noun: str, plural: str = "") -> str:
    """A count with its noun, for a message: "1 page" or "1,200 pages"."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
