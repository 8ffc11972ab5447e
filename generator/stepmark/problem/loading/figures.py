"""Loads a template's figures: files, and plots that are computed for each variant."""

import re
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

from stepmark.algebra.latex import Printer
from stepmark.algebra.tree import AlgebraError, Expr
from stepmark.errors import InputError, Place
from stepmark.problem.loading.derive import Deriver
from stepmark.problem.loading.library import Library
from stepmark.problem.loading.schema import AxisEntry, CurveEntry, FigureEntry
from stepmark.problem.loading.scope import Scope, symbol_of, unit_of
from stepmark.problem.presenting.drawing import Picture
from stepmark.problem.presenting.wording import FORMS, Slot, Wording
from stepmark.text import check_tex
from stepmark.units import Unit

_SIGNATURES = {".pdf": b"%PDF", ".png": b"\x89PNG", ".jpg": b"\xff\xd8", ".jpeg": b"\xff\xd8"}
# With its spaces, as in text. Without them, double braces are common in TeX.
_SLOT = re.compile(rf"\{{\{{ +([A-Za-z]\w*) +(?:\| *({'|'.join(FORMS)}) +)?\}}\}}")


@dataclass(frozen=True)
class AxisSource:
    """An axis. An end that is left out follows from the curves."""

    label: Wording
    unit: Unit
    low: Expr | None
    high: Expr | None
    numbers: bool
    marks: tuple[tuple[str, Expr], ...]


@dataclass(frozen=True)
class CurveSource:
    """Either `points`, or `y` as `over` runs between the `ends`."""

    label: Wording
    arrow: str
    points: tuple[tuple[Expr, Expr], ...] = ()
    y: Expr | None = None
    over: str = ""
    ends: tuple[Expr, ...] = ()


@dataclass(frozen=True)
class PlotSource:
    """A plot before a variant's numbers are put in."""

    x: AxisSource
    y: AxisSource
    curves: tuple[CurveSource, ...]


@dataclass(frozen=True)
class Labelled:
    """A TikZ picture whose `code` prints some of a variant's values."""

    picture: Picture
    code: Wording


@dataclass(frozen=True)
class FigureSource:
    """A figure, shown in the variants where `when` holds."""

    content: Picture | Labelled | PlotSource
    when: Expr | None
    place: Place

    @property
    def printed(self) -> frozenset[str]:
        """The names whose values it prints in every variant."""
        return (
            self.content.code.printed if isinstance(self.content, Labelled) and not self.when else frozenset()
        )


@dataclass(frozen=True)
class FigureLoader:
    """Reads figures once every step is known."""

    scope: Scope
    library: Library
    deriver: Deriver
    printer: Printer

    def load(self, entries: list[FigureEntry], *path: str, on_paper: bool) -> tuple[FigureSource, ...]:
        figures = []
        for index, entry in enumerate(entries):
            with self.scope.at("figure", *path, "figure", index) as place:
                if bool(entry.file) == bool(entry.plot):
                    raise AlgebraError("give either file: or plot:")
                content: Picture | Labelled | PlotSource
                if entry.plot:
                    x, y = (self._axis(axis) for axis in (entry.plot.x, entry.plot.y))
                    content = PlotSource(
                        x, y, tuple(self._curve(c, x, y, on_paper) for c in entry.plot.curves)
                    )
                else:
                    content = self._picture(entry, on_paper)
                figures.append(
                    FigureSource(content, self.scope.condition(entry.when) if entry.when else None, place)
                )
        return tuple(figures)

    def _picture(self, entry: FigureEntry, on_paper: bool) -> Picture | Labelled:
        suffix = PurePosixPath(entry.file).suffix.lower()
        if suffix != ".tikz" and suffix not in _SIGNATURES:
            raise AlgebraError(
                f"'{entry.file}' should be a .tikz, .pdf, .png or .jpg file in templates/figures"
            )
        source = self.library.need("figure", "templates/figures", entry.file)
        if suffix != ".tikz":
            if not source.data.startswith(_SIGNATURES[suffix]):
                raise InputError(
                    f"is not a {suffix[1:].upper()} file; export the figure again", Place(source.file)
                )
            return Picture(entry.file, source.data, entry.width)
        if trouble := check_tex(source.text):
            raise InputError(trouble, Place(source.file))
        if r"\begin{tikzpicture}" not in source.text or r"\documentclass" in source.text:
            raise InputError(
                r"should hold \begin{tikzpicture} ... \end{tikzpicture} alone", Place(source.file)
            )
        picture = Picture(entry.file, source.text.encode(), entry.width)
        code = self._code(source.text, on_paper)
        return picture if code.fixed else Labelled(picture, code)

    def _code(self, text: str, on_paper: bool) -> Wording:
        """TikZ code, cut at each of the problem's names that stands in double braces outside a comment."""
        pieces: list[str | Slot] = []
        start = 0
        for match in _SLOT.finditer(text):
            before = text[text.rfind("\n", 0, match.start()) + 1 : match.start()]
            if match[1] in self.scope.coming and not re.search(r"(?<!\\)%", before):
                slot = Slot(match[1], match[2] or "")
                self.scope.check_piece(slot, on_paper=on_paper)
                pieces += [text[start : match.start()], slot]
                start = match.end()
        return Wording((*pieces, text[start:]))

    def _value(self, text: str, unit: Unit, scope: Scope | None = None) -> Expr:
        scope = scope or self.scope
        return scope.valued(self.deriver.expand(scope.expression(text, unit)))

    def _axis(self, entry: AxisEntry) -> AxisSource:
        unit = unit_of(entry)
        low, high = (self._value(end, unit) if end else None for end in (entry.low, entry.high))
        if isinstance(entry.marks, dict):
            marks = [(symbol_of(tex, tex), self._value(text, unit)) for tex, text in entry.marks.items()]
        else:
            marks = [
                (self.printer.tex(self.scope.expression(text)), self._value(text, unit))
                for text in entry.marks
            ]
        # A sketch's blank axes carry these labels, so they are always text for the paper.
        return AxisSource(
            self.scope.wording(entry.label, on_paper=True), unit, low, high, entry.numbers, tuple(marks)
        )

    def _curve(self, entry: CurveEntry, x: AxisSource, y: AxisSource, on_paper: bool) -> CurveSource:
        curve = CurveSource(self.scope.wording(entry.label, on_paper=on_paper), entry.arrow)
        if len(entry.points) >= 2 and not entry.y:
            return replace(
                curve, points=tuple((self._value(a, x.unit), self._value(b, y.unit)) for a, b in entry.points)
            )
        if entry.points or not (entry.y and entry.low and entry.high):
            raise AlgebraError("a curve needs y:, from: and to:, or else two or more points:")
        inner = replace(
            self.scope, units={**self.scope.units, entry.over: x.unit}, loose=self.scope.loose - {entry.over}
        )
        ends = (self._value(entry.low, x.unit), self._value(entry.high, x.unit))
        return replace(curve, y=self._value(entry.y, y.unit, inner), over=entry.over, ends=ends)
