"""The keys of an exam file. Descriptions reach editors through the JSON Schema."""

import re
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
    bonus: bool = False
    """True adds its points to a student's total, but not to what the exam is out of."""


class ResitCap(Entries):
    """The last sitting counts, up to a cap."""

    cap: Share
    """The most that a re-sit can earn, such as 40%."""


def _edge(edge: object) -> object:
    if isinstance(edge, str) and re.fullmatch(r"\d+(\.\d*)?", edge) and float(edge) > 1:
        raise ValueError(f"a grade's lower edge is a share of the points, so write {edge}%")
    return edge


def _resit(rule: object) -> object:
    if isinstance(rule, str) and rule.lower() in ("best", "last"):
        return rule.lower()
    if not isinstance(rule, dict) or set(rule) != {"cap"}:
        raise ValueError("should be best, last, or a cap, as in {cap: 40%}")
    try:
        return ResitCap(**rule)
    except ValueError:
        raise ValueError("the cap should be a share of the exam's points, such as 40%") from None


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
    layout: Annotated[Literal["booklet", "compact"], _ANY_CASE] = "booklet"
    """A booklet has a cover and room to work. In a compact paper the problems run on, with their boxes."""
    data_sheet: Annotated[Literal["bound", "separate"], _ANY_CASE] = "bound"
    """At the end of every paper, or once, as data-sheet.pdf."""
    data: Texts = []
    """More families of relations for the data sheet, each printed whole, such as basic_laws."""
    codes: bool = True
    """False leaves off the codes and corner marks that scanning needs."""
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
    best: Annotated[int, Field(ge=1)] | None = None
    """Only each student's best N problems count, besides any bonus problems."""
    grades: Annotated[dict[str, Annotated[Share, BeforeValidator(_edge)]], Field(max_length=200)] = {}
    """The grade scale, with the lower edge of each grade, as in {A: 70%, B: 60%, F: 0%}."""
    resit: Annotated[Literal["best", "last"] | ResitCap | None, BeforeValidator(_resit)] = None
    """Which sitting counts for a student who sat twice: best, last, or {cap: 40%}."""
    problems: Annotated[
        list[Annotated[ProblemEntry, short_for("use", ProblemEntry)]], Field(min_length=1, max_length=100)
    ]
