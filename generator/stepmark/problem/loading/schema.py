"""The keys of template and rubric files. Descriptions reach editors through the JSON Schemas."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, WithJsonSchema

FORMAT = 1


def _readable(number: int) -> int:
    if number != FORMAT:
        cure = f"upgrade it to read format {number}" if number > FORMAT else f"write format: {FORMAT}"
        raise ValueError(f"this stepmark reads format {FORMAT}; {cure}")
    return number


def _share(text: Any) -> Any:
    if not isinstance(text, str):
        return text
    words = {"true": "1", "full": "1", "half": "0.5", "false": "0", "none": "0"}
    try:
        return float(text[:-1]) / 100 if text.endswith("%") else float(words.get(text.lower(), text))
    except ValueError:
        raise ValueError("should be a share, such as 0.5 or 50%") from None


def listed(entry: Any) -> Any:
    """Lets a lone entry stand for a list of one."""
    return entry if isinstance(entry, list) else [entry]


def short_for(key: str, *forms: Any) -> BeforeValidator:
    """Lets plain text stand for `{key: text}`. `forms` are the types that the JSON Schema offers."""
    union: Any = Text
    for form in forms:
        union |= form
    return BeforeValidator(lambda entry: {key: entry} if isinstance(entry, str) else entry, union)


Text = Annotated[str, WithJsonSchema({"type": ["string", "number", "boolean"]})]
Texts = Annotated[list[Text], BeforeValidator(listed, Text | list[Text])]
Pair = Annotated[list[Text], Field(min_length=2, max_length=2)]
# What may differ among the unknowns of one system. Each step has its own before the file is validated.
PerUnknown = Annotated[str, WithJsonSchema({"type": ["string", "number", "boolean", "array", "object"]})]
Bounds = Annotated[Pair, WithJsonSchema({"type": ["array", "object"]})]
Measures = Literal["", "size", "direction", "count", "level"]
Format = Annotated[int, AfterValidator(_readable), Field(description="The version of this file format: 1.")]
Points = Annotated[float, Field(ge=0, le=10_000, allow_inf_nan=False)]
Centimetres = Annotated[float, Field(ge=0, le=22, allow_inf_nan=False)]
Share = Annotated[float, Field(ge=0, le=1, allow_inf_nan=False), BeforeValidator(_share, Text)]


class Entries(BaseModel):
    """A set of entries in which an unknown key is an error."""

    model_config = ConfigDict(extra="forbid", frozen=True, use_attribute_docstrings=True, defer_build=True)


class NamedEntry(Entries):
    """What every quantity may state."""

    unit: Text | None = None
    """The unit in which it is printed, such as W/(m^2 K). Left out for a pure number."""
    difference: bool = False
    """True for a temperature difference, as against a temperature."""
    tex: Text = ""
    """Its symbol, in LaTeX, where the name does not give the right one."""
    label: Text = ""
    """What it is, in a few words."""


class GivenEntry(NamedEntry):
    """A quantity or a word that the paper states."""

    example: Text = ""
    """Its value in the worked example, with its unit."""
    draw: Text | list[Text] = ""
    """A grid such as '40 to 70 step 5', or a list."""
    rows: dict[str, dict[str, Text]] = {}
    """Words to draw from, each with the values that it gives to other givens."""
    derive: Text = ""
    """An expression in earlier givens, which is rounded and printed."""
    round: Annotated[float, Field(gt=0, allow_inf_nan=False)] | None = None
    """Round a derived given to a multiple of this, in its unit."""
    figures: Annotated[int, Field(ge=1, le=9)] = 3
    """Otherwise, round it to this many significant figures."""
    hidden: bool = False
    """True for a value that only steers the draw, and is never printed."""


class SymbolEntry(NamedEntry):
    """A name with no value: a coordinate, an unknown function or a constant of integration."""

    of: Text = ""
    """For a function, the symbol that it depends on."""
    between: Pair | None = None
    """For a coordinate, its two ends."""


class AxisEntry(NamedEntry):
    """One axis of a plot."""

    low: Text = Field("", alias="from")
    high: Text = Field("", alias="to")
    numbers: bool = True
    """False leaves the scale off."""
    marks: list[Text] | dict[str, Text] = []
    """Levels to mark: expressions, or 'LaTeX label: expression' entries."""


class CurveEntry(Entries):
    """A function `y` of the variable `over` between two ends, or straight lines through `points`."""

    y: Text = ""
    over: Text = "x"
    low: Text = Field("", alias="from")
    high: Text = Field("", alias="to")
    points: list[Pair] = []
    label: Text = ""
    arrow: Literal["", "forward", "backward"] = ""


class PlotEntry(Entries):
    """A plot, computed for each variant."""

    x: AxisEntry
    y: AxisEntry
    curves: Annotated[list[CurveEntry], Field(min_length=1, max_length=12)]


class FigureEntry(Entries):
    """A file in templates/figures, or a plot."""

    file: Text = ""
    plot: PlotEntry | None = None
    when: Text = ""
    """Show it only in variants where this holds."""
    width: Annotated[float, Field(gt=0, le=22)] | None = None
    """The file's printed width, in centimetres."""


_Figure = Annotated[FigureEntry, short_for("file", FigureEntry)]
Figures = Annotated[list[_Figure], BeforeValidator(listed, _Figure | list[_Figure])]


class MethodEntry(Entries):
    """How a number is worked out."""

    solve: Texts = []
    """The law as a person would state it, or several, or the names of steps that state them."""
    eliminate: Texts = []
    """The other unknowns of simultaneous equations."""
    root: Text = ""
    """Which root is physical: positive, negative, smallest, largest, or a condition."""
    between: Pair | None = None
    """Solve numerically, between these bounds."""
    result: Text = ""
    """A tidy form of the result, which is checked to equal the derived one."""
    relation: Text = ""
    """A named relation, as family.name."""
    bind: dict[str, Text] = Field({}, alias="with")
    """What the relation's symbols stand for, where the names differ."""
    lookup: Text = ""
    """A table's column, as table.column."""
    at: Text | list[Text] | dict[str, Text] = ""
    """Where to read the table: one place, [two, places], or {column: place} to read it backwards."""


class StepEntry(NamedEntry, MethodEntry):
    """One thing that a student works out, states or draws; or several numbers, named as 'x, y'."""

    unit: PerUnknown | None = None
    """The unit in which it is printed, such as W/(m^2 K). For several unknowns: one, or a list."""
    tex: PerUnknown = ""
    """Its symbol, in LaTeX, where the name does not give the right one."""
    label: PerUnknown = ""
    """What it is, in a few words."""
    between: Bounds | None = None
    """Solve numerically, between these bounds. For several unknowns: one pair, or a pair under each name."""
    measure: Measures = ""
    """How two values of it are compared, where its formula does not show that."""
    why: Text = ""
    """The reason that the key gives; for a judged step, the model answer."""
    within: PerUnknown = ""
    """What is physically possible, such as '0 to 1'."""
    needs: Texts = []
    """Earlier choices and formulas that this step rests on."""
    decide: Text = ""
    """A condition, to be answered yes or no."""
    options: dict[str, Text] = {}
    """The options of a multiple choice."""
    answer: Text | dict[str, Text] = ""
    """The right option, or the condition under which each is right."""
    order: dict[str, Text] = {}
    """Things to be put in order, listed in the right order."""
    shuffle: bool = True
    """False prints the options as listed."""
    state: Text = ""
    """An equation that is itself the answer."""
    ode: Text = ""
    """A differential equation, whose general solution is the answer."""
    constants: Texts = []
    """The symbols for its constants of integration."""
    apply: Texts = []
    """Conditions that fix the constants: equations, or the names of steps that state them."""
    judge: Literal["", "sketch", "circuit", "explanation", "proof"] = ""
    """An answer that a person marks."""
    confirm: Texts = []
    """Identities that sympy must confirm."""
    figure: Figures = []
    """A drawn model answer, printed in the key."""
    space: Centimetres | None = None
    """The height of the room for a judged answer or a formula, in centimetres."""


class PartEntry(Entries):
    """A lettered part."""

    setup: Text = ""
    """A change of situation, printed for later parts even if this one is left out."""
    ask: Text
    """The question."""
    figure: Figures = []
    answers: Texts = []
    """The steps that the question asks for; by default, the last and any number that no other uses."""
    space: Centimetres | None = None
    """Room to work, in centimetres."""
    steps: Annotated[dict[str, StepEntry], Field(min_length=1, max_length=100)]


class TemplateFile(Entries):
    """A stepmark problem."""

    format: Format = FORMAT
    title: Text
    topics: Texts = []
    constants: Texts = []
    """Names from templates/relations/constants.yaml."""
    tables: dict[str, Text] = {}
    """The rows of each table to print and to allow, such as 'air: 250 to 600'."""
    data: Texts = []
    """Families of relations for the data sheet, beyond those that the steps use."""
    given: Annotated[
        dict[str, Annotated[GivenEntry, short_for("example", GivenEntry)]], Field(max_length=100)
    ] = {}
    symbols: dict[str, Annotated[SymbolEntry, short_for("unit", SymbolEntry)]] = {}
    require: Texts = []
    """Conditions on givens and steps that every variant meets."""
    statement: Text = ""
    """Markdown with $math$; {{ name }} prints a given."""
    figure: Figures = []
    parts: Annotated[dict[str, PartEntry], Field(min_length=1, max_length=26)]


class AlternativeEntry(MethodEntry):
    """A second accepted method."""

    say: Text


class MistakeEntry(AlternativeEntry):
    """A known mistake."""

    answer: Text = ""
    """For a choice, the tempting option."""
    credit: Share = 0
    """The share of the step's value points that it earns."""
    follows: dict[str, Text] = {}
    """Wrong choices, as 'step: option', after which this counts as follow-through."""


class CriterionEntry(Entries):
    """One thing that a person looks for."""

    say: Text
    points: Points


class RubricEntry(Entries):
    """How one step is marked."""

    points: Points | None = None
    """The step's points. Where they are broken down, they are checked against this."""
    value: Points = 0
    formula: Points = 0
    criteria: Annotated[list[CriterionEntry], Field(max_length=9)] = []
    tolerance: Text = ""
    """A percentage such as 5%, or a fixed width such as 0.5 K."""
    measure: Measures = ""
    """How two values are compared: as a size, a direction, a count or a level."""
    measured_from: Text = ""
    """For a temperature, the one from which its tolerance is measured."""
    mistakes: list[MistakeEntry] = []
    also: list[AlternativeEntry] = []
    implies: bool = True
    """False if the value can be had without the steps that lead to it."""
    shown: bool = False
    """True if the question asks for this working itself, so that no later number implies it."""
    either_sign: bool = False
    partial: bool = False
    """True gives part of the points to an order that is nearly right."""


StepRubric = Annotated[RubricEntry, short_for("points", RubricEntry)]


class PartRubric(Entries):
    """A part's steps, by name."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, StepRubric]
    points: Points | None = None
    """The part's total, which is checked."""


class RubricFile(Entries):
    """The marking of a stepmark problem: its parts, by name."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, PartRubric]
    format: Format = FORMAT
    points: Points | None = None
    """The problem's total, which is checked."""
    notation: dict[str, Text] = {}
    """Textbook symbols that the template does not have, each with what it stands for in a typed formula."""
