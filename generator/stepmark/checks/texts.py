"""Holds a template's text against its givens: each is used and printed, and none is typed in."""

import math
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, fields, is_dataclass

from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Expr
from stepmark.checks.findings import Finding
from stepmark.checks.sample import Sample
from stepmark.problem.loading.yamlfile import Document
from stepmark.problem.model import Given, Problem, Variant
from stepmark.problem.presenting.wording import Branch, Slot, Wording
from stepmark.units import Unit, si_unit

_NUMBER = re.compile(r"(?<![\w.^])(?<![\^_]\{)(?<![\^_]\{-)\d+(?:(?:[.,]|\{,\}|\\,)\d+)*(?:[eE][-+]?\d+)?")
_VERBATIM = re.compile(r"\\[^A-Za-z]|\$\$.*?\$\$|\$.*?\$|`.*?`", re.DOTALL)
_MARKUP = re.compile(r"\\(?:mathrm|text|rm|cdot)\b|\\[,;! ]|[${}~()^*·]")


@dataclass(frozen=True)
class _Text:
    wording: Wording
    path: tuple[str, ...]
    on_paper: bool = True


def _texts(problem: Problem) -> Iterator[_Text]:
    yield _Text(problem.statement, ("statement",))
    for part in problem.parts.values():
        yield _Text(part.setup, ("parts", part.name, "setup"))
        yield _Text(part.ask, ("parts", part.name, "ask"))
    for step in problem.steps.values():
        path = ("parts", step.part, "steps", step.name)
        yield from (_Text(wording, path) for wording in (step.label, *step.options.values()))
        yield _Text(step.why, (*path, "why"), on_paper=False)


def _names_in(thing: object) -> Iterator[str]:
    """The names in every expression that some part of a problem holds."""
    if isinstance(thing, Expr):
        yield from thing.names
    elif isinstance(thing, tuple | dict):
        for inner in thing.values() if isinstance(thing, dict) else thing:
            yield from _names_in(inner)
    elif is_dataclass(thing) and not isinstance(thing, Unit):
        for field in fields(thing):
            yield from _names_in(getattr(thing, field.name))


def check_givens(problem: Problem) -> Iterator[Finding]:
    """Givens that nothing uses, and givens that the paper's text never states."""
    paper = [text.wording for text in _texts(problem) if text.on_paper]
    figures = (*problem.figures, *(figure for part in problem.parts.values() for figure in part.figures))
    printed = {name for wording in paper for name in wording.printed}
    labelled = {name for figure in figures for name in figure.printed}
    printed |= labelled
    steering = {
        *_names_in(tuple(paper)),
        *(n for figure in figures if figure.when for n in figure.when.names),
    }
    derived = tuple(given.derive for given in problem.givens.values())
    used = set(_names_in((dict(problem.steps), problem.requirements, figures, tuple(paper), derived)))
    used.update(labelled, *(step.why.printed for step in problem.steps.values()))
    for given in problem.givens.values():
        is_word = given.unit is None
        if given.name not in used and not given.rows and not (is_word and given.name in printed):
            cure = (
                "remove it, or if it is there to mislead, use it in a known mistake "
                f"or explain {{{{ {given.name} }}}} in a step's why:"
            )
            yield Finding(f"given {given.name} is never used; {cure}", given.place)
        elif not (given.hidden or given.name in printed or (is_word and given.name in steering)):
            cure = f"write {{{{ {given.name} }}}} in the text, or add hidden: true if it only steers the draw"
            yield Finding(f"given {given.name} is never printed by the text; {cure}", given.place)


def check_branches(sample: Sample) -> Iterator[Finding]:
    """Givens that are printed under an `{% if %}`, and left out in variants that need them."""
    problem = sample.problem
    paper = [text.wording for text in _texts(problem) if text.on_paper]
    branches = [piece for wording in paper for piece in wording.walk() if isinstance(piece, Branch)]
    doubtful = {name for branch in branches for name in branch.then.printed | branch.otherwise.printed}
    for variant in sample.distinct if doubtful else ():
        pieces = (piece for wording in paper for piece in wording.chosen(variant.values))
        printed = {piece.name for piece in pieces if isinstance(piece, Slot) and piece.form != "symbol"}
        for name in sorted(doubtful - printed):
            if name in problem.givens and _matters(sample, name, variant):
                doubtful.remove(name)
                message = f"given {name} is needed but not printed in some variants{sample.instance(variant)}"
                yield Finding(
                    f"{message}; print it in every branch of the {{% if %}}", problem.givens[name].place
                )


def _matters(sample: Sample, name: str, variant: Variant) -> bool:
    value = variant.values[name]
    if not isinstance(value, float):
        return False
    moved = {**variant.values, name: value * 1.01 or 1.0}
    steps = [step for step in sample.task.steps if step.has_value and name in step.method.uses]
    try:
        return any(step.method.compute(moved) != variant.values[step.name] for step in steps)
    except NoValue:
        return True


def check_typed_numbers(problem: Problem, template: Document) -> Iterator[Finding]:
    """Numbers in the text that will stay the same when a given changes."""
    givens = [given for given in problem.givens.values() if given.unit and not given.hidden]
    units = {unit for given in givens if given.unit for unit in (given.unit, si_unit(given.unit.dimension))}
    for text in _texts(problem):
        for piece in (piece for piece in text.wording.walk() if isinstance(piece, str)):
            for match in _NUMBER.finditer(piece):
                unit = _unit_after(piece[match.end() : match.end() + 80], units)
                sign = -1 if piece[: match.start()].endswith(("-", "−")) else 1
                numbers = [sign * number for number in _readings(match[0])]
                if found := _judge(numbers, unit, givens, text.on_paper):
                    given, sure = found
                    typed = f"{match[0]} {unit.plain if unit else ''}".strip()
                    yield Finding(
                        f"{typed} is typed into the text, so it will not change with the given {given.name}; "
                        f"{'' if sure else 'if that is what it stands for, '}write {{{{ {given.name} }}}}",
                        template.place_showing(rf"(?<![\w.]){re.escape(match[0])}(?!\d)", *text.path),
                        advice=not sure,
                    )


def _readings(digits: str) -> list[float]:
    """What a number may mean, where a comma may be a decimal mark or may group digits."""
    digits = digits.replace("{,}", ",").replace("\\,", "")
    spellings = (digits.replace(",", ""), digits.replace(",", "."))
    return [float(spelling) for spelling in spellings if spelling.count(".") <= 1]


def _bare(text: str) -> str:
    """Text without the markup in which spellings of a unit differ."""
    text = re.sub(r"\\circ|deg(?=[CF])", "°", text).replace("\\Omega", "Ω").replace("\\%", "%")
    return unicodedata.normalize("NFKC", _MARKUP.sub(" ", text))


def _unit_after(text: str, units: set[Unit]) -> Unit | None:
    after = _bare(text)
    spellings = {
        "".join(_bare(each).split()): unit for unit in units if unit.plain for each in (unit.plain, unit.text)
    }
    for spelling in sorted(spellings, key=len, reverse=True):
        if re.match(r"[\s-]*" + r"\s*".join(map(re.escape, spelling)) + r"(?!\w|\s*/)", after):
            return spellings[spelling]
    return None


def _judge(
    numbers: list[float], unit: Unit | None, givens: list[Given], on_paper: bool
) -> tuple[Given, bool] | None:
    """The given that a typed number stands for, and whether that is beyond reasonable doubt."""
    alike = None
    for given in givens if any(numbers) else ():
        assert given.unit
        if not on_paper and len(given.choices) <= 1 and not given.derive:
            continue
        example = float(given.example)
        if unit is None:
            # Alone, a small whole number is as likely to be part of a formula or a count.
            value = given.unit.from_si(example)
            plain = abs(value) <= 10 and math.isclose(value, round(value))
            if on_paper and not plain and any(math.isclose(number, value) for number in numbers):
                return given, not given.unit.plain
        elif unit.dimension == given.unit.dimension:
            written = unit.as_difference() if given.unit.difference else unit
            if any(math.isclose(written.to_si(number), example) for number in numbers):
                return given, True
            if on_paper and len(given.choices) > 1:
                inside = (
                    min(map(float, given.choices)) <= written.to_si(n) <= max(map(float, given.choices))
                    for n in numbers
                )
                alike = alike or ((given, False) if any(inside) else None)
    return alike


def advise_on_latex(problem: Problem, template: Document) -> Iterator[Finding]:
    """Text is Markdown, so a LaTeX command outside a formula is printed letter for letter."""
    for text in _texts(problem):
        typed = " x ".join(piece for piece in text.wording.walk() if isinstance(piece, str))
        for command in dict.fromkeys(re.findall(r"\\[A-Za-z]+", _VERBATIM.sub(" ", typed))):
            yield Finding(
                f"{command} is outside $...$, so it is printed as typed; put it in a formula, "
                "or use Markdown, such as **bold**",
                template.place_showing(re.escape(command) + "(?![A-Za-z])", *text.path),
                advice=True,
            )
