"""The keys of the files in templates/relations."""

from typing import Annotated

from pydantic import Field

from stepmark.problem.loading.schema import (
    FORMAT,
    AxisEntry,
    Entries,
    Format,
    NamedEntry,
    Pair,
    Text,
    Texts,
    short_for,
)


class ConstantEntry(Entries):
    """A physical constant."""

    value: Text
    tex: Text = ""
    label: Text = ""


class LimitEntry(Entries):
    """Where a formula is 0/0, and what holds there."""

    when: Text
    formula: Text


class RelationEntry(Entries):
    """A named relation."""

    title: Text
    formula: Text
    gives: Text = ""
    between: Pair | None = None
    limit: LimitEntry | None = None
    range: Texts = Field([])
    note: Text = ""
    source: Text


class ChartCurveEntry(Entries):
    """One relation on a chart, with its other symbols held fixed."""

    relation: Text
    bind: dict[str, Text] = Field({}, alias="with")
    label: Text


class ChartEntry(Entries):
    """A chart computed from relations, against the symbol `over`."""

    title: Text
    over: Text
    x: AxisEntry
    y: AxisEntry
    curves: Annotated[list[ChartCurveEntry], Field(min_length=1, max_length=16)]


class ComputedEntry(Entries):
    """A table computed from relations: each column may use those before it."""

    title: Text
    over: Text
    rows: Texts
    columns: Texts
    places: Annotated[int, Field(ge=0, le=9)] = 4


class FamilyFile(Entries):
    """Relations that are printed together."""

    format: Format = FORMAT
    title: Text
    note: Text = ""
    symbols: dict[str, Annotated[NamedEntry, short_for("unit", NamedEntry)]]
    relations: dict[str, RelationEntry]
    tables: Texts = Field([])
    computed: list[ComputedEntry] = Field([])
    charts: list[ChartEntry] = Field([])
    trim: bool = False
    """True prints only the relations that a paper uses, their alternatives, and charts of those used."""


class ConstantsFile(Entries):
    """Physical constants, by name."""

    format: Format = FORMAT
    constants: dict[str, ConstantEntry]
