"""The names known while a file is loaded, and the checks that every expression in it passes."""

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from stepmark.algebra.dimensions import dimension_of
from stepmark.algebra.functions import ARGUMENTS, COMPARISONS, NoValue
from stepmark.algebra.latex import symbol_for
from stepmark.algebra.parse import RESERVED, parse_condition, parse_equation, parse_expression
from stepmark.algebra.tree import AlgebraError, Expr, Value, evaluate, node
from stepmark.errors import Fault, InputError, Place, suggest
from stepmark.problem.loading.schema import NamedEntry
from stepmark.problem.loading.temperatures import check_comparisons
from stepmark.problem.loading.yamlfile import Document
from stepmark.problem.presenting.wording import JUDGED, Branch, Slot, Wording, read_wording
from stepmark.text import check_tex
from stepmark.units import TEMPERATURE, Dimension, Unit, UnitError, read_unit


class AlreadyReported(Exception):
    """Something that an entry rests on is itself faulty, so the entry cannot be judged."""


@dataclass
class Scope:
    """Grows as givens, symbols and steps are read."""

    document: Document
    coming: set[str] = field(default_factory=set)  # every name in the file, defined yet or not
    units: dict[str, Unit] = field(default_factory=dict)  # numbers, symbols and table columns
    words: dict[str, Collection[str]] = field(
        default_factory=dict
    )  # word givens and choices, with their words
    decisions: set[str] = field(default_factory=set)
    variables: dict[str, str] = field(default_factory=dict)  # each unknown function's variable
    loose: set[str] = field(default_factory=set)  # symbols with no value
    hidden: set[str] = field(default_factory=set)
    stated: set[str] = field(default_factory=set)  # givens and constants: what a paper may print
    faulty: set[str] = field(default_factory=set)
    example: dict[str, Value] = field(default_factory=dict)
    # Where each coordinate lies in the worked example, for proofs that need a point.
    middles: dict[str, float] = field(default_factory=dict)

    @contextmanager
    def at(self, what: str, *path: str | int, showing: str = "") -> Iterator[Place]:
        """Note any fault raised inside against this place, or its line `showing` a pattern, and carry on."""
        place = self.document.place(*path)
        try:
            yield place
        except (AlgebraError, UnitError, NoValue) as error:
            place = self.document.place_showing(showing, *path) if showing else place
            self.document.faults.append(Fault(f"{what}: {error}", place))
        except InputError as error:
            self.document.faults.extend(Fault(f.message, f.place or place) for f in error.faults)
        except AlreadyReported:
            pass

    @property
    def near(self) -> dict[str, float]:
        """Numbers from the worked example."""
        return self.middles | {n: value for n, value in self.example.items() if isinstance(value, float)}

    def claim(self, name: str) -> None:
        """Check a new name. It counts as faulty until `define` gives it a unit."""
        if not re.fullmatch(r"[A-Za-z]\w{0,39}", name, re.ASCII) or name in (*RESERVED, "points"):
            raise AlgebraError(
                "this cannot be a name; use letters, digits and _, as in T_in, and set tex: for its symbol"
            )
        if name in self.units or name in self.words or name in self.decisions or name in self.faulty:
            raise AlgebraError("the name is used twice; rename one")
        self.faulty.add(name)

    def define(self, name: str, unit: Unit) -> None:
        self.units[name] = unit
        self.faulty.discard(name)

    def expression(self, text: str, like: Unit | None = None) -> Expr:
        """Read an expression, which must have the dimension of `like`, if that is given."""
        return self.fit(self.known(parse_expression(text)), like)

    def fit(self, expr: Expr, like: Unit | None) -> Expr:
        found = self.dimension(expr)
        if like is not None and found not in (None, like.dimension):
            have, want = ("a pure number" if d is None or d.is_one else d for d in (found, like.dimension))
            raise AlgebraError(
                f"this is {have}, but should be {want}; check it, and give numbers their units"
            )
        return expr

    def equation(self, text: str, *, balanced: bool = True) -> Expr:
        equation = self.known(parse_equation(text))
        return self.fit(equation, None) if balanced else equation

    def condition(self, text: str) -> Expr:
        return self.checked_condition(parse_condition(text))

    def checked_condition(self, condition: Expr) -> Expr:
        if condition.op in ("and", "or", "not"):
            return node(condition.op, *map(self.checked_condition, condition.args))
        sides = sorted(condition.args, key=lambda side: side.op)
        if condition.op in ("=", "!=") and [side.op for side in sides] == ["name", "word"]:
            self.exists(sides[0].text)
            words = self.words.get(sides[0].text, ())
            if sides[1].text not in words:
                raise AlgebraError(
                    f'{sides[0].text} is never "{sides[1].text}"{suggest(sides[1].text, words)}'
                )
        elif condition.op in COMPARISONS and not any(part.op == "word" for part in condition.walk()):
            self.valued(self.fit(self.known(condition), None))
            check_comparisons(condition, self.units, self.near)
        elif condition.op != "name" or self.exists(condition.text) not in self.decisions:
            raise AlgebraError(
                'this is neither true nor false; compare two things, as in x < 2 or fluid = "oil"'
            )
        return condition

    def exists(self, name: str) -> str:
        if name in self.faulty:
            raise AlreadyReported
        if name in self.units or name in self.words or name in self.decisions:
            return name
        if name in self.coming:
            raise AlgebraError(
                f"{name} has no value yet; it must be a given or a step with a value above this one"
            )
        raise AlgebraError(f"unknown name '{name}'" + (suggest(name, self.coming) or "; add it under given:"))

    def known(self, expr: Expr) -> Expr:
        """Check that every name is a number or a symbol, and that every function exists."""
        for part in expr.walk():
            if part.op == "apply" and part.text not in self.variables and part.text not in self.faulty:
                if part.text in self.units:
                    raise AlgebraError(f"{part.text} is not a function; to multiply, write {part.text}*(...)")
                raise AlgebraError(
                    f"unknown function '{part.text}'{suggest(part.text, [*ARGUMENTS, *self.variables])}"
                )
            if part.op == "column" and part.text not in self.units:
                raise AlgebraError(
                    f"{part.text}() can be read only in derive: and require:; use a lookup: step"
                )
            if part.op in ("name", "apply") and self.exists(part.text) not in self.units:
                raise AlgebraError(f"{part.text} is not a number, so it cannot be calculated with")
        return expr

    def valued(self, expr: Expr) -> Expr:
        """Check that an expression can be computed: it holds no symbol without a value, and no derivative."""
        for name in self.loose.intersection(expr.names):
            raise AlgebraError(f"{name} has no value here; give it one in an earlier step, or eliminate it")
        if any(part.op in ("diff", "apply") for part in expr.walk()):
            raise AlgebraError("a derivative cannot be computed here; work it out in a step")
        return expr

    def dimension(self, expr: Expr) -> Dimension | None:
        used = {part.text for part in expr.walk() if part.op in ("name", "apply", "column")}
        used |= {self.variables[name] for name in used if name in self.variables}
        return dimension_of(expr, {name: self.units[name].dimension for name in used}, self.variables)

    def in_example(self, expr: Expr) -> float:
        if not self.near.keys() >= set(expr.names):
            raise AlreadyReported
        return evaluate(expr, self.near)

    def wording(self, text: str, *, on_paper: bool) -> Wording:
        """Read text once all names are defined. Text on the paper may not give a step's value away."""
        wording = read_wording(text)
        for piece in wording.walk():
            self.check_piece(piece, on_paper=on_paper)
        return wording

    def check_piece(self, piece: str | Slot | Branch, *, on_paper: bool) -> None:
        shown: Collection[str] = ()
        if isinstance(piece, Branch) and piece.is_for_judged and JUDGED not in self.decisions:
            return
        if isinstance(piece, Branch):
            shown = set(self.checked_condition(piece.condition).names) - self.hidden
        elif isinstance(piece, Slot) and self.exists(piece.name) and piece.form != "symbol":
            shown = [piece.name]
        for name in shown:
            if name in self.loose or (on_paper and (name not in self.stated or name in self.hidden)):
                raise AlgebraError(
                    f"the value of {name} cannot be printed here; write {{{{ {name} | symbol }}}}"
                )


def unit_of(entry: NamedEntry, otherwise: Unit | None = None) -> Unit:
    """The unit that an entry states."""
    unit = read_unit(entry.unit or "") if entry.unit is not None or otherwise is None else otherwise
    if entry.difference and unit.dimension != TEMPERATURE:
        raise AlgebraError("difference: true is for temperatures only; remove it")
    return unit.as_difference() if entry.difference else unit


def symbol_of(name: str, tex: str) -> str:
    """The printed symbol: the author's, or the one that the name spells."""
    tex = tex.strip().strip("$")
    if trouble := check_tex(tex):
        raise AlgebraError(trouble)
    return tex or symbol_for(name)
