"""The keys of an exam file. Descriptions reach editors through the JSON Schema."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from stepmark.problem.loading.schema import FORMAT, Entries, Format, Share, Text, Texts, short_for
from stepmark.problem.solving.tolerance import DEFAULT_TOLERANCE

Total = Annotated[float, Field(gt=0, le=10_000, allow_inf_nan=False)]
_ANY_CASE = BeforeValidator(lambda word: word.lower() if isinstance(word, str) else word)


class UseEntry(Entries):
    """One problem."""

    use: Text = ""
    """The problem's name."""
    parts: Texts = []
    """The parts to print. Values needed from the others are stated on the paper."""
    set: dict[str, Text] = {}
    """Values to pin, such as 'v: 15 m/s': givens, or values that are otherwise looked up."""


class ProblemEntry(UseEntry):
    """One problem, or a pool from which each student gets one."""

    one_of: list[Annotated[UseEntry, short_for("use", UseEntry)]] = []
    """The pool."""
    points: Total | None = None
    """Rescales the rubric to this total."""


class MarkingEntry(Entries):
    """The marking policy."""

    tolerance: Annotated[Share, Field(gt=0, le=0.5)] = DEFAULT_TOLERANCE
    """For steps whose rubric sets none, such as 2%."""
    follow_through: Share = 1.0
    """The credit for a step worked rightly from the student's own wrong values."""
    implied: Share = 1.0
    """The credit for a blank step that a later right answer rests on."""
    wrong_unit: Share = 0.5
    """The credit for the right number with another unit."""


class ExamFile(Entries):
    """A stepmark exam."""

    format: Format = FORMAT
    title: Annotated[Text, Field(max_length=300)]
    course: Annotated[Text, Field(max_length=300)] = ""
    date: Annotated[Text, Field(max_length=300)] = ""
    duration: Annotated[Text, Field(max_length=300)] = ""
    instructions: Text = ""
    """Markdown, printed on the cover with the standard instructions."""
    seed: Text = ""
    """Decides every draw. Left out, it is chosen at random and recorded."""
    paper: Annotated[Literal["a4", "letter"], _ANY_CASE] = "a4"
    boxes: Annotated[Literal["all", "final"], _ANY_CASE] = "all"
    """An answer box for every marked quantity, or only for what each question asks."""
    judged: Annotated[Literal["mark", "skip"], _ANY_CASE] = "mark"
    """skip leaves the items that a person marks off the paper."""
    decimal: Annotated[Literal["point", "comma"], _ANY_CASE] = "point"
    shuffle: bool = False
    """True orders the problems differently on each paper."""
    preamble: Text = ""
    """LaTeX for the preamble of every paper and key."""
    words: dict[str, Text] = {}
    """Replacements for the paper's fixed words."""
    marking: MarkingEntry = Field(default_factory=MarkingEntry)
    problems: Annotated[
        list[Annotated[ProblemEntry, short_for("use", ProblemEntry)]], Field(min_length=1, max_length=100)
    ]
