"""Loads a template's steps in order, solving each symbolically and trying it on the worked example."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

from stepmark.algebra import symbolic
from stepmark.algebra.functions import NoValue
from stepmark.algebra.parse import parse_condition
from stepmark.algebra.tree import AlgebraError, Expr, name, node, number, rewrite
from stepmark.errors import InputError, Place, suggest
from stepmark.problem.loading.calculations import Calculation, Calculator, as_method
from stepmark.problem.loading.measures import declared, in_one_turn
from stepmark.problem.loading.relations import Family
from stepmark.problem.loading.schema import MethodEntry, StepEntry
from stepmark.problem.loading.scope import AlreadyReported, Scope, symbol_of, unit_of
from stepmark.problem.loading.systems import MAX_UNKNOWNS, from_the_start, later_ways
from stepmark.problem.loading.temperatures import check_kind
from stepmark.problem.loading.values import ends
from stepmark.problem.model import Kind, Measure, Requirement, Step, Symbol
from stepmark.problem.presenting.wording import Wording
from stepmark.problem.solving.methods import Cases, Decision, Fixed, Lookup, Method, Solved, laws_of
from stepmark.units import ONE, Unit

_COMMON = {"label", "why", "needs", "figure", "tex"}
_NUMBER = (Kind.NUMBER, {*MethodEntry.model_fields, "unit", "difference", "within", "measure"})
# Each key that makes a step, with the step's kind and the keys that may go with it.
_KINDS = {
    "solve": _NUMBER,
    "relation": _NUMBER,
    "lookup": _NUMBER,
    "decide": (Kind.DECISION, set()),
    "options": (Kind.CHOICE, {"answer", "shuffle"}),
    "order": (Kind.ORDER, set()),
    "state": (Kind.FORMULA, {"space"}),
    "ode": (Kind.FORMULA, {"constants", "result", "space"}),
    "apply": (Kind.FORMULA, {"result", "space"}),
    "judge": (Kind.JUDGED, {"confirm", "space"}),
}
_SPACE = {"sketch": 5.0, "circuit": 3.5, "explanation": 3.0, "proof": 10.0}


@dataclass
class StepLoader:
    """Gathers the steps, with the requirements and the families of relations that they bring."""

    scope: Scope
    calculator: Calculator
    symbols: dict[str, Symbol]
    steps: dict[str, Step] = field(default_factory=dict)
    requirements: list[Requirement] = field(default_factory=list)
    families: dict[str, Family] = field(default_factory=dict)
    seen: set[str] = field(default_factory=set)
    measures: dict[str, Measure] = field(default_factory=dict)  # those that are stated
    # For an unknown of a system, the other ways in which it follows from the equations.
    ways: dict[str, list[Method]] = field(default_factory=dict)

    def open_system(self, part: str, entries: Mapping[str, StepEntry]) -> None:
        """Until its turn comes, each unknown of a system is a symbol with no value."""
        for step, entry in entries.items():
            with self.scope.at(f"step {step}", "parts", part, "steps", step):
                if step not in self.scope.loose:
                    self.scope.claim(step)
                if not entry.solve or len(entry.solve) > MAX_UNKNOWNS:
                    self.scope.faulty.add(step)
                    raise AlgebraError(f"several unknowns need solve:, with up to {MAX_UNKNOWNS} equations")
                self.scope.define(step, unit := self._unit(step, entry))
                self.scope.loose.add(step)
                # One pair of bounds serves those unknowns whose unit it suits.
                with suppress(AlgebraError):
                    low, high = (self.scope.bound(end, unit) for end in entry.between or ("", ""))
                    self.calculator.bounds[step] = low, high

    def load(self, part: str, step: str, entry: StepEntry, system: tuple[str, ...] = ()) -> None:
        """Add a step. Its texts and figures, which may name later steps, are added afterwards."""
        keys = [key for key in _KINDS if getattr(entry, key)]
        with self.scope.at(f"step {step}", "parts", part, "steps", step, *keys[:1]) as place:
            if system and (
                step in self.scope.faulty or not self.steps.keys() >= set(system[: system.index(step)])
            ):
                self.scope.faulty.add(step)
                raise AlreadyReported
            self._look_up(part, entry, place)
            self._claim(step)
            if len(keys) != 1:
                raise AlgebraError(f"a step needs exactly one of {', '.join(_KINDS)}")
            kind, allowed = _KINDS[keys[0]]
            for key in sorted(entry.model_fields_set - allowed - _COMMON - set(keys)):
                raise AlgebraError(
                    f"{'with' if key == 'bind' else key}: does not go with {keys[0]}:; remove it"
                )
            symbol = self.symbols.get(step)
            tex = symbol.tex if symbol and not entry.tex else symbol_of(step, entry.tex)
            bare = Step(
                step, kind, part, tex, ONE, place, Fixed(), (), Wording(), Wording(), shuffle=entry.shuffle
            )
            bare = replace(bare, system=system)
            loaded = self._number(bare, entry) if kind is Kind.NUMBER else self._other(bare, entry)
            for need in (need for need in entry.needs if need not in self.seen - {step}):
                raise AlgebraError(f"needs: '{need}' is not a step above this one{suggest(need, self.seen)}")
            needs = dict.fromkeys([*loaded.method.uses, *loaded.needs, *entry.needs])
            self.steps[step] = replace(loaded, needs=tuple(need for need in needs if need in self.steps))
            self._try(loaded)

    def _look_up(self, part: str, entry: StepEntry, place: Place) -> None:
        """Each table that an equation reads at a known place is read in a step of its own, with no box."""
        scope = self.scope

        def rule(written: Expr) -> Expr:
            if written.op == "column" and scope.units.keys() - scope.loose >= set(written.names):
                found = scope.known(written)
                if found.op == "column":
                    step = self._looked_up(found, part, place)
                    scope.define(step.name, step.unit)
                    scope.coming.add(step.name)
                    scope.looked_up[found], self.steps[step.name] = name(step.name), step
                    with suppress(NoValue, KeyError):
                        scope.example[step.name] = step.method.compute(scope.example)
            return written

        for text in (*entry.solve, entry.decide):
            # What is amiss is reported when the step itself is read.
            with suppress(AlgebraError, InputError, AlreadyReported):
                rewrite(parse_condition(text), rule)

    def _looked_up(self, found: Expr, part: str, place: Place) -> Step:
        method = as_method(found)
        column = method.table.columns[method.column]
        marks = [arg.text.rpartition("_")[2] for arg in found.args if arg.op == "name"]
        spellings = (f"{column.name}_{mark}" for mark in (*marks, *range(2, len(self.scope.coming) + 3)))
        step = next(each for each in (column.name, *spellings) if each not in self.scope.coming)
        tex = column.tex if step == column.name else symbol_of(step, "")
        needs = tuple(need for need in method.uses if need in self.steps)
        return Step(step, Kind.NUMBER, part, tex, column.unit, place, method, needs, Wording(), Wording())

    def _claim(self, step: str) -> None:
        if step in self.seen:
            raise AlgebraError("the name is used twice; rename one")
        self.seen.add(step)
        # A step may give a value to a symbol, such as a constant of integration.
        if step in self.scope.loose and step not in self.scope.variables:
            self.scope.loose.discard(step)
        else:
            self.scope.claim(step)

    def _try(self, step: Step) -> None:
        example = self.scope.example
        unread = [self.steps[n] for n in step.method.uses if name(n) in self.scope.looked_up.values()]
        for each in (each for each in unread if each.name not in example and each.place == step.place):
            self._try(each)
        if step.has_value and example.keys() >= set(step.method.uses):
            try:
                example[step.name] = step.method.compute(example)
            except NoValue as error:
                raise AlgebraError(f"with the example values, {error}; check it and the example") from None

    def _unit(self, step: str, entry: StepEntry) -> Unit:
        usual = self.symbols[step].unit if step in self.symbols else None
        if entry.lookup:
            usual = self.calculator.shelf.column(entry.lookup)[1].unit
        unit = unit_of(entry, usual)
        if step in self.symbols and unit.dimension != self.symbols[step].unit.dimension:
            raise AlgebraError("its unit differs from the one under symbols:; correct one")
        return unit

    def _number(self, step: Step, entry: StepEntry) -> Step:
        scope, unit = self.scope, self._unit(step.name, entry)
        scope.define(step.name, unit)
        scope.unitless = step.name * (entry.unit is None and unit == ONE)
        try:
            found = self._calculation(step, entry)
        except AlgebraError as error:
            unbalanced = str(error).startswith("the left side is")
            cure = f"; check the equation, and the unit of {step.name} and of each name in it" * unbalanced
            if entry.unit is None and unit == ONE and (unbalanced or "a pure number" in str(error)):
                cure = "; does the step lack its unit:?"
            raise AlgebraError(f"{error}{cure}") from None
        for law in laws_of(found.method):
            scope.check_revolutions(law, step.name, step.place)
        if isinstance(read := found.method, Lookup):
            reference, columns = f"{read.table.name}.{read.column}", [axis.name for axis in read.table.axes]
            scope.looked_up[scope.lookup(reference, read.places, columns)] = name(step.name)
        if entry.measure:
            self.measures[step.name] = declared(entry.measure, unit)
        for hidden in scope.hidden.intersection(found.method.uses):
            raise AlgebraError(f"{hidden} is hidden, so no student could work this out; print it instead")
        self.requirements += [Requirement(condition, text, step.place) for condition, text in found.valid]
        if found.family:
            self.families[found.family.name] = found.family
        within = ends(entry.within, unit) if entry.within else None
        if within:
            low, high = (number(end) for end in within)
            inside = node("and", node("<=", low, name(step.name)), node("<=", name(step.name), high))
            self.requirements.append(Requirement(inside, f"{step.name} within {entry.within}", step.place))
        if within and isinstance(found.method, Solved):
            found = replace(found, method=in_one_turn(found.method, within, entry.measure))
        step = replace(step, unit=unit, method=found.method, needs=found.needs, within=within)
        if isinstance(found.method, Solved) and scope.example.keys() >= set(found.method.uses):
            # A failure here is reported when the step is tried.
            with suppress(NoValue):
                solved, index = found.method.branch(scope.example)
                step = replace(
                    step, shiftable=check_kind(solved.roots[index], unit, scope.units, scope.example)
                )
        return step

    def _calculation(self, step: Step, entry: StepEntry) -> Calculation:
        if step.name not in step.system[1:]:
            return self.calculator.load(step.name, entry)
        later = step.system[step.system.index(step.name) + 1 :]
        found, *others = later_ways(self.calculator, step.name, entry, later)
        first = self.steps[step.system[0]].method
        self.ways[step.name] = [*(each.method for each in others), *from_the_start(first, step.name)]
        return found

    def _other(self, step: Step, entry: StepEntry) -> Step:
        if step.name in self.symbols:
            raise AlgebraError("only a step with a number may share a symbol's name; rename it")
        if step.kind is Kind.FORMULA:
            return self._formula(step, entry)
        method: Method
        if step.kind is Kind.JUDGED:
            self._confirm(entry)
            self.scope.faulty.discard(step.name)
            return replace(step, space=_SPACE[entry.judge] if entry.space is None else entry.space)
        if step.kind is Kind.DECISION:
            method = Decision(self.scope.condition(entry.decide))
            self.scope.decisions.add(step.name)
        else:
            options = entry.options or entry.order
            if not 2 <= len(options) <= 12 or not all(key.replace("_", "").isalnum() for key in options):
                raise AlgebraError("give 2 to 12 options, each under a one-word key")
            method = Fixed(" ".join(options)) if entry.order else self._right_option(entry)
            self.scope.words[step.name] = tuple(options)
        self.scope.faulty.discard(step.name)
        return replace(step, method=method)

    def _right_option(self, entry: StepEntry) -> Method:
        for key in [entry.answer] if isinstance(entry.answer, str) else entry.answer:
            if key not in entry.options:
                raise AlgebraError(f"answer: must name one of the options{suggest(key, entry.options)}")
        if isinstance(entry.answer, str):
            return Fixed(entry.answer)
        return Cases({key: self.scope.condition(text) for key, text in entry.answer.items()})

    def _formula(self, step: Step, entry: StepEntry) -> Step:
        calculator, deriver = self.calculator, self.calculator.deriver
        calculator.equations[step.name] = None
        needs: tuple[str, ...] = ()
        try:
            if entry.state:
                method = deriver.state(step.name, self.scope.equation(entry.state))
            elif entry.ode:
                (ode,), named = calculator.laws([entry.ode])
                needs = tuple(need for need in named if need == entry.ode)
                method = deriver.general(step.name, ode, entry.constants, entry.result)
            else:
                conditions, needs = calculator.laws(entry.apply)
                method = deriver.particular(step.name, conditions, entry.result)
        except (AlgebraError, AlreadyReported):
            if not entry.state:
                # Steps that use the solution cannot be judged without it.
                self.scope.faulty.update(self.scope.variables)
            raise
        calculator.equations[step.name] = method.equation
        self.scope.faulty.discard(step.name)
        return replace(step, method=method, needs=needs, space=entry.space)

    def _confirm(self, entry: StepEntry) -> None:
        for text in entry.confirm:
            left, right = self.scope.equation(text).args
            if not symbolic.are_equal(left, right, self.scope.near, self.scope.variables):
                raise AlgebraError(f"sympy does not confirm '{text}'; correct it")
