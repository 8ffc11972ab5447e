"""Students and what they handed in, before any of it is interpreted."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from stepmark.errors import Place


@dataclass(frozen=True)
class Student:
    """One person on the roster. The id is never empty: it falls back to the username or the email."""

    id: str
    name: str = ""
    username: str = ""
    email: str = ""
    # Whatever else the roster has that is theirs alone, such as a second number or a former id.
    aliases: tuple[str, ...] = field(default=(), compare=False)

    @classmethod
    def stored(cls, data: Mapping[str, Any]) -> "Student":
        """A student from the fields that were kept as JSON."""
        texts = {key: str(value) for key, value in data.items() if key != "aliases"}
        return cls(**texts, aliases=tuple(map(str, data.get("aliases", ()))))


@dataclass(frozen=True)
class Answer:
    """One answer as it was typed.

    `number` is set when a workbook stored the cell as a number, so that no spelling has to be read.
    `doubt` says why a person must look at the answer: two files disagree, or the cell became a date.
    `unseen` marks a scanned box that nobody has looked at: it is pending, and not blank.
    `read` marks what was read from a scan, and counts though no person has seen it.
    """

    text: str
    number: float | None = None
    doubt: str = ""
    place: Place | None = None
    unseen: bool = False
    read: bool = False


@dataclass(frozen=True)
class EmptyRow:
    """A row of an answer file with no answers. It names a paper, or says that the student was `absent`."""

    student: Student
    paper: str
    absent: bool
    place: Place | None = None


@dataclass(frozen=True)
class Script:
    """One student's answers, by label: `1.T_L`, `1.T_L.formula` or `1.T_L.formula.points`.

    `paper` is the name of the paper that the answer file says they sat, if it says.
    """

    student: Student
    answers: Mapping[str, Answer]
    paper: str = ""
    place: Place | None = None
