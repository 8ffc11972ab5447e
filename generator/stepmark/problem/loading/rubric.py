"""Loads a rubric, and attaches its points, tolerances and known mistakes to the template's steps."""

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

from stepmark.algebra.tree import AlgebraError, Expr, Value
from stepmark.errors import Place, suggest
from stepmark.problem.loading.calculations import Calculation, Calculator
from stepmark.problem.loading.measures import declared
from stepmark.problem.loading.relations import Family
from stepmark.problem.loading.schema import MethodEntry, MistakeEntry, RubricEntry, RubricFile, TemplateFile
from stepmark.problem.loading.scope import Scope
from stepmark.problem.loading.values import read_value
from stepmark.problem.model import Alternative, Criterion, Kind, Measure, Mistake, Rubric, Step, Tolerance
from stepmark.problem.presenting.wording import Wording
from stepmark.problem.solving.methods import Bracketed, Fixed, Method, laws_of
from stepmark.units import TEMPERATURE, Unit, read_quantity

_NUMBER_KEYS = {
    "value",
    "formula",
    "tolerance",
    "measure",
    "measured_from",
    "mistakes",
    "also",
    "implies",
    "shown",
    "either_sign",
}
_KEYS = {
    Kind.NUMBER: _NUMBER_KEYS,
    Kind.DECISION: {"value", "shown"},
    Kind.CHOICE: {"value", "mistakes", "shown"},
    Kind.ORDER: {"value", "partial", "shown"},
    Kind.FORMULA: {"formula", "shown"},
    Kind.JUDGED: {"criteria"},
}


def whole(step: Step, points: float) -> Rubric:
    """A rubric that gives all of a step's points for its answer."""
    if step.kind is Kind.JUDGED:
        return Rubric(criteria=(Criterion(step.label or Wording((step.name,)), points),) if points else ())
    return Rubric(formula=points) if step.kind is Kind.FORMULA else Rubric(value=points)


def read_tolerance(text: str, unit: Unit) -> Tolerance:
    """`5%` is relative; `0.5 K` is a fixed width."""
    if share := re.fullmatch(r"(\d*\.?\d+)\s*%", text.strip()):
        tolerance = Tolerance(float(share[1]) / 100)
    elif unit.text not in ("", "1") and not read_quantity(text)[1].text:
        raise AlgebraError(
            f"write the tolerance as a percentage, such as 5%, or with its unit, as {text} {unit.text}"
        )
    else:
        tolerance = Tolerance(
            read_value(text, unit.as_difference() if unit.dimension == TEMPERATURE else unit), True
        )
    if tolerance.amount <= 0 or (not tolerance.absolute and tolerance.amount >= 1):
        raise AlgebraError("a tolerance must be above zero, and under 100%")
    return tolerance


@dataclass(frozen=True)
class RubricLoader:
    """`scopes` holds, for each step, the calculator as it stood just after that step."""

    scope: Scope
    steps: Mapping[str, Step]
    scopes: Mapping[str, Calculator]
    families: dict[str, Family]
    measures: dict[str, Measure]  # gains those that the rubric states

    def load(self, file: RubricFile, template: TemplateFile) -> dict[str, Rubric]:
        rubrics: dict[str, Rubric] = {}
        for part, entries in (file.model_extra or {}).items():
            with self.scope.at(f"part {part}", part):
                if part not in template.parts:
                    raise AlgebraError(f"matches no part; the template has {', '.join(template.parts)}")
                for name, entry in entries.model_extra.items():
                    with self.scope.at(f"step {name}", part, name) as place:
                        _check_belongs(name, part, template)
                        if name in self.steps:
                            rubrics[name] = self._rubric(self.steps[name], entry, place)
                self._check_total(entries.points, entries.model_extra, rubrics)
        with self.scope.at("points", "points"):
            named = [name for entries in (file.model_extra or {}).values() for name in entries.model_extra]
            self._check_total(file.points, named, rubrics)
        return rubrics

    def notation(self, file: RubricFile) -> dict[str, Expr]:
        found = {}
        for name, text in file.notation.items():
            with self.scope.at(f"notation {name}", "notation", name):
                if name in self.scope.units:
                    raise AlgebraError(f"the template has a {name} already; remove this line")
                found[name] = self.scope.expression(text)
        return found

    def _check_total(
        self, stated: float | None, names: Collection[str], rubrics: Mapping[str, Rubric]
    ) -> None:
        if rubrics.keys() >= set(names):
            _check_sum(stated, sum(rubrics[name].points for name in names))

    def _rubric(self, step: Step, entry: RubricEntry, place: Place) -> Rubric:
        for key in sorted(entry.model_fields_set - _KEYS[step.kind] - {"points"}):
            raise AlgebraError(f"{key}: does not apply to a {step.kind.value} step; remove it")
        criteria = tuple(Criterion(self._say(each.say), each.points) for each in entry.criteria)
        rubric = Rubric(entry.value, entry.formula, criteria)
        if entry.model_fields_set.isdisjoint({"value", "formula", "criteria"}):
            rubric = whole(step, entry.points or 0)
        _check_sum(entry.points, rubric.points)
        if entry.measured_from and not step.unit.is_temperature:
            raise AlgebraError("measured_from: is for temperatures only; remove it")
        if entry.formula and isinstance(step.method, Bracketed) and step.method.inner:
            raise AlgebraError(
                "formula: does not apply to a system that is solved numerically; "
                "make each of its equations a state: step, and give those the points"
            )
        if entry.measure:
            self.measures[step.name] = declared(entry.measure, step.unit)
        scope = self.scopes[step.name].scope
        origin = (
            scope.valued(scope.expression(entry.measured_from, step.unit)) if entry.measured_from else None
        )
        if origin and step.name in origin.names:
            raise AlgebraError("a temperature cannot be measured from itself; name another")
        mistakes, also = [], []
        for index, mistake in enumerate(entry.mistakes):
            with self.scope.at(
                f"step {step.name}, mistake", step.part, step.name, "mistakes", index
            ) as where:
                mistakes.append(self._mistake(step, mistake, where))
        for index, other in enumerate(entry.also):
            path = (step.part, step.name, "also", index)
            with self.scope.at(f"step {step.name}, second method", *path) as where:
                found = self._calculation(step, other, balanced=True)
                for law in laws_of(found.method):
                    scope.check_revolutions(law, step.name, where)
                also.append(Alternative(found.method, self._say(other.say)))
                if found.family:
                    self.families[found.family.name] = found.family
        return replace(
            rubric,
            tolerance=read_tolerance(entry.tolerance, step.unit) if entry.tolerance else None,
            measured_from=origin,
            mistakes=tuple(mistakes),
            also=tuple(also),
            implies=entry.implies,
            shown=entry.shown,
            either_sign=entry.either_sign,
            partial=entry.partial,
            place=place,
        )

    def _say(self, text: str) -> Wording:
        return self.scope.wording(text, on_paper=False)

    def _calculation(self, step: Step, entry: MethodEntry, *, balanced: bool) -> Calculation:
        return self.scopes[step.name].load(step.name, entry, balanced=balanced)

    def _mistake(self, step: Step, entry: MistakeEntry, place: Place) -> Mistake:
        picks = {**entry.follows, **({step.name: entry.answer} if step.kind is Kind.CHOICE else {})}
        words = self.scopes[step.name].scope.words
        above = list(self.steps)[: list(self.steps).index(step.name)]
        follows: dict[str, Value] = dict(entry.follows)
        for choice, option in picks.items():
            if choice in above and self.steps[choice].kind is Kind.DECISION:
                if option not in ("yes", "no"):
                    raise AlgebraError(f"{choice} is a decision; under follows:, write yes or no for it")
                follows[choice] = option == "yes"
            elif choice not in self.steps or option not in words.get(choice, ()):
                raise AlgebraError(
                    f"'{option}' is not an option of a choice named {choice} at or above this step"
                )
        method: Method = Fixed(entry.answer)
        if step.kind is not Kind.CHOICE:
            method = self._calculation(step, entry, balanced=False).method
        return Mistake(method, self._say(entry.say), place, entry.credit, follows)


def _check_belongs(name: str, part: str, template: TemplateFile) -> None:
    if name not in template.parts[part].steps:
        home = next((other for other, entry in template.parts.items() if name in entry.steps), None)
        cure = f"; it belongs under part {home}" if home else suggest(name, template.parts[part].steps)
        raise AlgebraError(f"matches no step of part {part}{cure or '; remove it'}")


def _check_sum(stated: float | None, total: float) -> None:
    if stated is not None and not math.isclose(stated, total, abs_tol=1e-9):
        raise AlgebraError(f"the points add up to {total:g}, not {stated:g}; correct one or the other")
