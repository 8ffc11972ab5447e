"""Draws a problem's numbers, solves it from them, and enforces what every variant must meet."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import count, islice, product
from typing import Any

from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import AlgebraError, Value, evaluate, holds
from stepmark.errors import Fault, InputError, Place, suggest
from stepmark.problem.loading.values import read_value, rounded
from stepmark.problem.model import Kind, Problem, Requirement, Step, Variant
from stepmark.problem.solving.methods import Cases, Decision, Lookup
from stepmark.problem.solving.stream import pick, shuffled
from stepmark.problem.solving.tolerance import half_width_alone
from stepmark.units import UnitError, read_quantity

MAX_DRAWS = 20_000
# How many tolerances a value must keep from a threshold that it decides.
MARGIN = 1.5
SUPPLIED_FIGURES = 4
Pins = Mapping[str, Value]
Orders = Mapping[str, tuple[str, ...]]


@dataclass(frozen=True)
class Rejection:
    """Why a draw was thrown away. A `fault` is a value that cannot be computed, as against one not wanted."""

    reason: str
    place: Place
    fault: bool = False


class _Rejected(Exception):
    def __init__(self, rejection: Rejection, detail: str = "") -> None:
        self.rejection, self.detail = rejection, detail


def example(problem: Problem, pinned: Pins | None = None, supplied: Collection[str] = ()) -> Variant:
    """The worked example. Requirements that it breaks become warnings."""
    pinned = pinned or {}
    given: dict[str, Value] = {}
    values = _start(problem)
    for each in problem.givens.values():
        value = pinned.get(each.name, given.get(each.name, each.example))
        if (
            each.derive
            and each.name not in pinned
            and any(given.get(n) != _usual(problem, n) for n in each.derive.names)
        ):
            value = _reported(_derived, problem, each.name, values)
        if each.rows and value != each.example:
            given.update(each.rows[str(value)])
        given[each.name] = values[each.name] = value
    return _solve(problem, {**given, **pinned}, _orders(problem, "example"), supplied)


def _usual(problem: Problem, name: str) -> Value | None:
    return problem.givens[name].example if name in problem.givens else None


def solve(problem: Problem, given: Pins, orders: Orders | None = None) -> Variant:
    """Solve from values that are already fixed, as on a paper. Broken requirements become warnings."""
    return _solve(problem, given, _orders(problem, "example") if orders is None else orders, ())


def _solve(problem: Problem, given: Pins, orders: Orders, supplied: Collection[str]) -> Variant:
    warnings: list[str] = []
    given, values = dict(given), _start(problem) | dict(given)
    _reported(_work, problem, given, values, supplied, warnings)
    return _variant(problem, given, values, orders, warnings)


def _reported(work: Any, *arguments: Any) -> Any:
    try:
        return work(*arguments)
    except _Rejected as stop:
        raise InputError(f"{stop.detail}; change the values or the template", stop.rejection.place) from None


def draw(
    problem: Problem, stream: str, pinned: Pins | None = None, supplied: Collection[str] = ()
) -> Variant:
    """The first valid variant of a stream. The values of `supplied` steps are rounded, to be printed."""
    rejections: Counter[Rejection] = Counter()
    varies = any(
        len(each.choices) > 1 and each.name not in (pinned or {}) for each in problem.givens.values()
    )
    for outcome in islice(attempts(problem, stream, pinned, supplied), MAX_DRAWS if varies else 1):
        if isinstance(outcome, Variant):
            return outcome
        rejections[outcome] += 1
    ((worst, times),) = rejections.most_common(1)
    cure = "loosen it, or change the ranges of the givens" + " or the values that are set" * bool(pinned)
    tried = f"no valid variant of {problem.name} in {rejections.total():,} draws"
    raise InputError(
        f"{tried}: {times / rejections.total():.0%} fail at '{worst.reason}'; {cure}", worst.place
    )


def attempts(
    problem: Problem, stream: str, pinned: Pins | None = None, supplied: Collection[str] = ()
) -> Iterator[Variant | Rejection]:
    """Every draw of a stream in turn, valid or not."""
    pinned = pinned or {}
    for attempt in count():
        given: dict[str, Value] = {}
        values = _start(problem)
        try:
            for each in problem.givens.values():
                if each.name in pinned:
                    given[each.name] = pinned[each.name]
                elif each.choices:
                    given[each.name] = pick(each.choices, stream, attempt, each.name)
                elif each.derive:
                    given[each.name] = _derived(problem, each.name, values)
                values[each.name] = given.setdefault(each.name, each.example)
                if each.rows:
                    given.update(each.rows[str(given[each.name])])
                _require(problem, each.name, values, None)
            given.update(pinned)
            _work(problem, given, values, supplied, None)
        except _Rejected as stop:
            yield stop.rejection
        else:
            yield _variant(problem, given, values, _orders(problem, stream), [])


def _start(problem: Problem) -> dict[str, Any]:
    return {name: constant.value for name, constant in problem.constants.items()}


def _variant(
    problem: Problem, given: Pins, values: dict[str, Any], orders: Orders, warnings: list[str]
) -> Variant:
    return Variant(problem, given, values, orders, tuple(warnings))


def _no_value(what: str, error: NoValue, place: Place) -> _Rejected:
    # The reason leaves out the number asked of a table, so that like rejections are counted together.
    reason = str(error).split(" is ", 1)[1] if "outside the rows" in str(error) else error
    return _Rejected(Rejection(f"{what}: {reason}", place, fault=True), f"{what}: {error}")


def _derived(problem: Problem, name: str, values: Mapping[str, Any]) -> float:
    given = problem.givens[name]
    assert given.derive and given.unit
    try:
        return rounded(evaluate(given.derive, values), given.unit, given.figures, given.round_to)
    except NoValue as error:
        raise _no_value(f"given {name}", error, given.place) from None


def _work(
    problem: Problem,
    given: dict[str, Value],
    values: dict[str, Any],
    supplied: Collection[str],
    warnings: list[str] | None,
) -> None:
    """Compute the steps in order. With a list for `warnings`, a broken requirement does not stop it."""
    _require(problem, "", values, warnings)
    for name in problem.givens if warnings is not None else ():
        _require(problem, name, values, warnings)
    for step in problem.steps.values():
        if not step.has_value:
            continue
        try:
            value = given[step.name] if step.name in given else step.method.compute(values)
            if step.unit.is_temperature and float(value) <= 0:
                raise NoValue("the result is below absolute zero")
        except NoValue as error:
            raise _no_value(f"step {step.name}", error, step.place) from None
        if step.name in supplied and step.name not in given:
            if step.kind is Kind.NUMBER:
                value = rounded(
                    float(value), step.unit, SUPPLIED_FIGURES, 0.01 if step.unit.is_temperature else None
                )
            given[step.name] = value
        values[step.name] = value
        _require(problem, step.name, values, warnings)
        if step.name not in given and not _is_clear(problem, step, given, values):
            _refuse(
                Rejection(f"{step.name} is clear of its threshold by more than the tolerance", step.place),
                warnings,
            )


@lru_cache(maxsize=256)
def _due(problem: Problem) -> Mapping[str, list[Requirement]]:
    """The requirements that can be tested as soon as each name has its value."""
    order = ["", *problem.givens, *problem.steps]
    due: dict[str, list[Requirement]] = {}
    for requirement in problem.requirements:
        last = max((n for n in requirement.condition.names if n in order), key=order.index, default="")
        due.setdefault(last, []).append(requirement)
    return due


def _require(problem: Problem, name: str, values: Mapping[str, Any], warnings: list[str] | None) -> None:
    for requirement in _due(problem).get(name, ()):
        try:
            met = holds(requirement.condition, values)
        except NoValue:
            met = False
        if not met:
            _refuse(Rejection(requirement.text, requirement.place), warnings)


def _refuse(rejection: Rejection, warnings: list[str] | None) -> None:
    if warnings is None:
        raise _Rejected(rejection)
    warnings.append(str(Fault(f"these values break the requirement '{rejection.reason}'", rejection.place)))


def _is_clear(problem: Problem, step: Step, given: Pins, values: Mapping[str, Any]) -> bool:
    """Whether a decision, a choice or a table's band stays the same for any inputs that would be accepted."""
    method = step.method
    if not isinstance(method, Decision | Cases) and not (isinstance(method, Lookup) and method.table.ends):
        return True
    worked = [problem.steps[n] for n in method.uses if n in problem.steps and n not in given]
    # Not the width that a system shares: that would reject other draws, and a seed would give other numbers.
    swings = {
        each.name: MARGIN * half_width_alone(problem, each, values[each.name], values)
        for each in worked[:8]
        if each.kind is Kind.NUMBER
    }
    for signs in product((-1, 1), repeat=len(swings)):
        moved = {
            name: values[name] + sign * swing
            for (name, swing), sign in zip(swings.items(), signs, strict=True)
        }
        try:
            if method.compute({**values, **moved}) != values[step.name]:
                return False
        except NoValue:
            return False
    return True


def _orders(problem: Problem, stream: str) -> dict[str, tuple[str, ...]]:
    orders = {}
    for step in (step for step in problem.steps.values() if step.options):
        listed = tuple(step.options)
        tries = (shuffled(listed, stream, step.name, attempt) for attempt in count())
        # Things to be ordered are never printed in the right order.
        fair = (order for order in tries if step.kind is Kind.CHOICE or order != listed)
        orders[step.name] = next(fair) if step.shuffle else listed
    return orders


def read_pins(problem: Problem, texts: Mapping[str, str], place: Place | None = None) -> dict[str, Value]:
    """Read values that are set by hand: givens, constants, and values that are otherwise looked up."""
    looked_up = [step.name for step in problem.steps.values() if isinstance(step.method, Lookup)]
    known = [*problem.givens, *looked_up]
    pins, faults = {}, []
    for name, text in texts.items():
        try:
            if name in problem.constants:
                if _pin(problem, name, text) != problem.constants[name].value:
                    raise AlgebraError(
                        "a constant has one value; change it in templates/relations/constants.yaml"
                    )
            elif name in known:
                pins[name] = _pin(problem, name, text)
            else:
                cure = suggest(name, known) or f"; it has {', '.join(known)}"
                raise AlgebraError(f"{problem.name} has no given or looked-up value of this name{cure}")
        except (AlgebraError, UnitError) as error:
            faults.append(Fault(f"set {name}: {error}", place))
    if faults:
        raise InputError(faults)
    return pins


def _pin(problem: Problem, name: str, text: str) -> Value:
    if name not in problem.units:
        words = [str(word) for word in problem.givens[name].choices]
        if text not in words:
            raise AlgebraError(f"'{text}' is not one of {', '.join(words)}")
        return text
    unit = problem.units[name]
    if (unit.scale, unit.offset) != (1, 0) and not read_quantity(text)[1].text:
        raise AlgebraError(
            f"{text} could be in {unit.text} or in SI; write its unit, as in '{text} {unit.text}'"
        )
    return read_value(text, unit)
