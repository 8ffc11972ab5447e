"""Advises on laws that balance in their dimensions, but may be written for other units than they get."""

import math
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress

from stepmark.algebra.functions import NoValue
from stepmark.algebra.plain import to_text
from stepmark.algebra.terms import Product, product_of, ratios
from stepmark.algebra.tree import Expr, evaluate
from stepmark.checks.findings import Finding
from stepmark.checks.sample import Sample
from stepmark.problem.loading.revolutions import revolution_doubts, unit_in
from stepmark.problem.loading.yamlfile import Document
from stepmark.problem.model import Measure, Problem, Step
from stepmark.problem.solving.methods import Solved, laws_of
from stepmark.units import Unit, read_unit
from stepmark.units.dimension import SI_UNITS
from stepmark.units.unit import ABSOLUTE, ANGLES, CALENDAR, GAUGE, HERTZ, TURNS

# A quantity's name, its unit, and its power in a product.
_Factors = list[tuple[str, Unit, float]]
_LOGARITHMS = ("ln", "log10")
_LENGTH = SI_UNITS["m"]
_REACTIVE = (SI_UNITS["H"], SI_UNITS["F"])


def advise_on_conventions(sample: Sample, template: Document) -> Iterator[Finding]:
    problem = sample.problem
    for step in sample.task.steps:
        messages = [*_quadrant(sample, step), *_natural_log(problem, step, template)]
        # The first unknown of a system has all its laws.
        for law in laws_of(step.method) if step.name not in step.system[1:] else ():
            messages += (doubt.message for doubt in revolution_doubts(law, step.name, problem.units))
            messages += (*_bare_numbers(law, problem.units), *_levels(law, step, problem.units))
            for ratio in ratios(law):
                factors = [(to_text(q), unit_in(q, problem.units), n) for q, n in ratio.quantities.items()]
                messages += (*_converted(ratio, factors), *_hertz(ratio, factors), *_gauge(ratio, factors))
        yield from (Finding(f"step {step.name}: {each}", step.place, advice=True) for each in messages)


def _converted(ratio: Product, factors: _Factors) -> Iterator[str]:
    """A factor such as 100, 12 or pi/180 that does by hand what the units do already."""
    if sum(unit.power_of(*TURNS) * power for _, unit, power in factors):
        return
    scaled = [(name, unit, unit.scale**power) for name, unit, power in factors if unit.scale != 1]
    overall = math.prod(scale for _, _, scale in scaled)
    written = [ratio.coefficient * math.pi**ratio.pi, *(n**power for n, power in ratio.numbers.items())]
    suspects = [(name, unit) for name, unit, scale in scaled if _undoes(scale, written)]
    suspects = suspects or [(name, unit) for name, unit, _ in scaled if _undoes(overall, written[:1])]
    # Where the units cancel, as in r_2 = r_1/100 with both in per cent, the number is the law's own.
    if suspects and not math.isclose(overall, 1):
        name, unit = suspects[0]
        example = (
            "a per cent goes into every law as a fraction" if unit.plain == "%" else "units are converted"
        )
        yield (
            f"{name} is in {unit.text}, and {example} already; "
            "if the number in this law is there to convert it, remove the number, or the key will be wrong"
        )


def _undoes(scale: float, written: list[float]) -> bool:
    return abs(math.log(scale)) > 1 and any(math.isclose(n, scale, rel_tol=0.005) for n in written)


def _hertz(ratio: Product, factors: _Factors) -> Iterator[str]:
    """Hertz and radians a second have one dimension, so only the law's own 2 pi parts them."""
    if any(unit.power_of(*TURNS) for _, unit, _ in factors):
        return
    cycles = sum(unit.power_of(*HERTZ) * power for _, unit, power in factors)
    radians = sum(unit.power_of(*ANGLES) * power for _, unit, power in factors if not unit.dimension.is_one)
    pi = ratio.pi or sum(power for n, power in ratio.numbers.items() if 6.28 <= n <= 6.284)
    # A period, a wavelength or an energy goes with a frequency as it is; a root or a reactance does not.
    is_angular = radians or any(power % 1 or unit.dimension in _REACTIVE for _, unit, power in factors)
    # A string's pitch is a root over its whole length; a pendulum's has the root of its length.
    has_length = any(unit.dimension == _LENGTH and not power % 1 for _, unit, power in factors)
    if cycles and ((not pi and is_angular and (radians or not has_length)) or (radians and pi * cycles < 0)):
        name = next(name for name, unit, _ in factors if unit.power_of(*HERTZ))
        yield (
            f"{name} is in Hz, which is not turned into rad/s; "
            f"if this law needs the angular frequency, write 2*pi*{name}"
        )
    elif radians and not cycles and pi == radians and not has_length:
        name = next(name for name, unit, _ in factors if unit.power_of(*ANGLES) and not unit.dimension.is_one)
        yield f"{name} is in radians already, so its 2*pi may be counted twice; remove that, or give it in Hz"


def _gauge(ratio: Product, factors: _Factors) -> Iterator[str]:
    gauges = [(name, power) for name, unit, power in factors if unit.plain in GAUGE]
    absolute = any(unit.plain in ABSOLUTE for _, unit, _ in factors)
    thermal = any(unit.is_temperature for _, unit, _ in factors)
    if gauges and ratio.whole and (absolute or thermal):
        yield (
            f"{gauges[0][0]} is a gauge pressure, and the atmosphere is not added for you; "
            "if this law needs the absolute pressure, add it as a given"
        )


def _bare_numbers(law: Expr, units: Mapping[str, Unit]) -> Iterator[str]:
    """Laws that hold in one unit alone."""
    for part in law.walk():
        if part.op == "/" and part.args[1].op == "unit" and part.args[1].text not in CALENDAR:
            yield (
                f"this law holds only in bare numbers, so {to_text(part.args[0])} goes into it in "
                f"{part.args[1].text}; for another unit, divide by that unit yourself"
            )
            return
    for part in (part for part in law.walk() if part.op in _LOGARITHMS):
        for each in (each for each in product_of(part.args[0]).quantities if each.op == "name"):
            if units[each.text].plain == "%" and part.args[0] == each:
                yield f"the logarithm of {each.text} is that of the fraction, and not of the per cent"


def _levels(law: Expr, step: Step, units: Mapping[str, Unit]) -> Iterator[str]:
    """Decibels are a plain number here: only the law can turn them into a ratio, or a ratio into them."""
    levels = [n for n in law.names if units[n].plain == "dB"]
    others = [n for n in law.names if n not in levels]
    converts = any(
        part.op in (*_LOGARITHMS, "exp") or (part.op == "^" and part.args[1].names) for part in law.walk()
    )
    per_length = any(units[n].power_of("dB") for n in others)
    counts = all(units[n].dimension.is_one for n in others) and len(levels) > 1
    if levels and others and not (converts or per_length or counts):
        yield (
            f"{levels[0]} is in dB, and goes into this law as that number, not as a ratio; "
            f"write 10^({levels[0]}/10) for a ratio of powers, or 10^({levels[0]}/20) for one of amplitudes"
        )
    elif step.name in levels and any(part.op == "ln" for part in law.walk()) and "ln(10)" not in to_text(law):
        yield "a level in dB needs log10, and log and ln are the natural logarithm; write log10"


def _natural_log(problem: Problem, step: Step, template: Document) -> Iterator[str]:
    """`log` among concentrations and p-functions, where custom makes it the common logarithm."""
    text = str(template.data["parts"][step.part]["steps"].get(step.name, {}).get("solve", ""))
    if not re.search(r"\blog\s*\(", text) or step.unit.plain == "dB":
        return
    names = (step.name, *step.method.uses)
    molar = any(problem.units[n].dimension == read_unit("M").dimension for n in names)
    is_level = any(re.match(r"p(H|OH|K)", n) for n in names) or step.measure is Measure.LEVEL
    if molar or is_level or re.search(r"2\.303|0\.059|10\s*\^|[12]0\s*\*\s*log|-\s*log", text):
        yield "log is the natural logarithm; write log10 if base 10 is meant, or ln to say that it is not"


def _quadrant(sample: Sample, step: Step) -> Iterator[str]:
    """atan(y/x) is half a turn out wherever x is negative."""
    roots = step.method.roots if isinstance(step.method, Solved) else ()
    for root in roots:
        # An author who adds half a turn has seen to it.
        if root.op in ("+", "-") and any(not arg.names or "step" in to_text(arg) for arg in root.args):
            continue
        for part in (p for p in root.walk() if p.op == "atan" and p.args[0].op == "/"):
            above, below = part.args[0].args
            with suppress(NoValue, KeyError):
                if count := sum(evaluate(below, each.values) < 0 for each in sample.distinct):
                    yield (
                        f"atan gives an angle between -90° and 90°, but {to_text(below)} is negative in "
                        f"{sample.share(count)}; for the direction itself, write "
                        f"atan2({to_text(above)}, {to_text(below)})"
                    )
