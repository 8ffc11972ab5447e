"""The names known while a file is loaded, and the checks that every expression in it passes."""

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from stepmark.algebra.dimensions import dimension_of
from stepmark.algebra.functions import ARGUMENTS, COMPARISONS, YIELDING, NoValue
from stepmark.algebra.latex import symbol_for
from stepmark.algebra.parse import RESERVED, parse_condition, parse_equation, parse_expression, unsupported
from stepmark.algebra.tree import AlgebraError, Expr, Value, evaluate, node, rewrite
from stepmark.errors import Fault, InputError, Place, suggest
from stepmark.problem.loading.bare_units import in_bare_numbers
from stepmark.problem.loading.lookups import Shelf
from stepmark.problem.loading.revolutions import revolution_doubts
from stepmark.problem.loading.schema import NamedEntry
from stepmark.problem.loading.temperatures import check_comparisons
from stepmark.problem.loading.yamlfile import Document
from stepmark.problem.presenting.wording import JUDGED, Branch, Slot, Wording, read_wording
from stepmark.problem.solving.tables import Reader
from stepmark.text import check_tex
from stepmark.text.chemistry import plain_chemistry
from stepmark.units import DIMENSIONLESS, TEMPERATURE, Dimension, Unit, UnitError, read_unit
from stepmark.units.reader import unsupported_value


class AlreadyReported(Exception):
    """Something that an entry rests on is itself faulty, so the entry cannot be judged."""


@dataclass
class Scope:
    """Grows as givens, symbols and steps are read."""

    document: Document
    coming: set[str] = field(default_factory=set)  # every name in the file, defined yet or not
    units: dict[str, Unit] = field(default_factory=dict)  # numbers and symbols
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
    shelf: Shelf | None = None
    unitless: str = ""  # the step that is being read, if it states no unit
    first_rules: bool = (
        False  # whether papers were issued under the first release, which took laws as they came
    )
    warnings: list[str] = field(default_factory=list)
    # Lookups inside equations that have become steps of their own, with those steps' names.
    looked_up: dict[Expr, Expr] = field(default_factory=dict)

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

    def bound(self, text: str, unit: Unit) -> Expr:
        """Read one end of a search. A bare number is in the unit that is sought, if it has a dimension."""
        expr = self.known(parse_expression(text))
        if expr.op in ("number", "neg") and not (
            unit.dimension.is_one or expr.names or self.dimension(expr) != DIMENSIONLESS
        ):
            return Expr("number", value=unit.to_si(evaluate(expr, {})), text=unit.text)
        return self.fit(expr, unit)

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
        if not self._balances(equation) and (balanced or not self.first_rules):
            equation = in_bare_numbers(equation, self.units, self.unitless, self._balances) or equation
            if balanced and re.search(r"\bp(H|OH|K)", text) and re.search(r"\blog\s*\(", text):
                raise AlgebraError("log is the natural logarithm, and this law needs base 10; write log10")
        return self.fit(equation, None) if balanced else equation

    def _balances(self, equation: Expr) -> bool:
        try:
            self.dimension(equation)
        except AlgebraError:
            return False
        return True

    def check_revolutions(self, law: Expr, unknown: str, place: Place | None) -> None:
        """Refuse a law that can only give a wrong key, unless papers have been issued with it."""
        for doubt in (each for each in revolution_doubts(law, unknown, self.units) if each.sure):
            if not self.first_rules:
                raise AlgebraError(doubt.message)
            cure = "correct the template and run stepmark amend; until then, its key stays as it was printed"
            self.warnings.append(str(Fault(f"{unknown}: {doubt.message}. To mend the marks, {cure}", place)))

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
            condition = self.valued(self.fit(self.known(condition), None))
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
        if name in ("i", "j") or re.fullmatch(r"j\d+", name):
            raise AlgebraError(f"{unsupported('j')}; if {name} is a real quantity, add it under given:")
        raise AlgebraError(f"unknown name '{name}'" + (suggest(name, self.coming) or "; add it under given:"))

    def known(self, expr: Expr) -> Expr:
        """Check that every name is a number or a symbol and every function exists, and find the tables."""
        expr = rewrite(expr, self._own_function)
        for part in expr.walk():
            if part.op == "apply" and part.text not in self.variables and part.text not in self.faulty:
                if part.text in self.units:
                    raise AlgebraError(f"{part.text} is not a function; to multiply, write {part.text}*(...)")
                raise AlgebraError(
                    unsupported(part.text)
                    or f"unknown function '{part.text}'{suggest(part.text, [*ARGUMENTS, *self.variables])}"
                )
            if part.op in ("name", "apply") and self.exists(part.text) not in self.units:
                trouble = unsupported_value(str(self.example.get(part.text, "")))
                raise AlgebraError(trouble or f"{part.text} is not a number, so it cannot be calculated with")
        return rewrite(expr, self._with_table)

    def _own_function(self, part: Expr) -> Expr:
        own = part.op in YIELDING and part.op in self.variables and len(part.args) == 1
        return Expr("apply", part.args, text=part.op) if own else part

    def _with_table(self, part: Expr) -> Expr:
        if part.op == "column" and not part.reader:
            part = self.lookup(part.text, part.args)
        return self.looked_up.get(part, part)

    def lookup(self, reference: str, places: Sequence[Expr], names: Sequence[str] = ()) -> Expr:
        """A table's column, read at some places. `names` are their columns, if the author has said."""
        if self.shelf is None:
            raise AlgebraError(f"{reference}() cannot be read here; use a lookup: step in the template")
        reader, order = self.shelf.reader(reference, [self.dimension(each) for each in places], names)
        places = [places[n] for n in order]
        for place, axis in zip(places, reader.axes, strict=True):
            try:
                self.fit(place, axis.unit)
            except AlgebraError as error:
                raise AlgebraError(f"at: (the table's column {axis.name}): {error}") from None
        return Expr("column", tuple(places), text=reference, reader=reader)

    def valued(self, expr: Expr) -> Expr:
        """Check that an expression can be computed: it holds no symbol without a value, and no derivative."""
        for name in self.loose.intersection(expr.names):
            raise AlgebraError(f"{name} has no value here; give it one in an earlier step, or eliminate it")
        if any(part.op in ("diff", "apply") for part in expr.walk()):
            raise AlgebraError("a derivative cannot be computed here; work it out in a step")
        return expr

    def dimension(self, expr: Expr) -> Dimension | None:
        used = {part.text for part in expr.walk() if part.op in ("name", "apply")}
        used |= {self.variables[name] for name in used if name in self.variables}
        known = {name: self.units[name].dimension for name in used}
        known |= {p.text: p.reader.column.unit.dimension for p in expr.walk() if isinstance(p.reader, Reader)}
        return dimension_of(expr, known, self.variables)

    def in_example(self, expr: Expr) -> float:
        if not self.near.keys() >= set(expr.names):
            raise AlreadyReported
        return evaluate(expr, self.near)

    def wording(self, text: str, *, on_paper: bool) -> Wording:
        """Read text once all names are defined. Text on the paper may not give a step's value away."""
        wording = read_wording(plain_chemistry(text))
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
    tex = plain_chemistry(tex.strip().strip("$"), is_math=True)
    if trouble := check_tex(tex):
        raise AlgebraError(trouble)
    return tex or symbol_for(name)
