"""Loads a template's givens and symbols."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

from stepmark.algebra.tree import AlgebraError, Value, evaluate
from stepmark.errors import Place, suggest
from stepmark.problem.loading.schema import GivenEntry, SymbolEntry
from stepmark.problem.loading.scope import AlreadyReported, Scope, symbol_of, unit_of
from stepmark.problem.loading.values import grid, read_range, read_value, rounded
from stepmark.problem.model import Given, Symbol
from stepmark.units import Unit, read_quantity

_NUMERIC = re.compile(r"\s*[(\[]?\s*[-+−–]?[$€£j]?\s*\.?\d")
_LAST_ZERO = re.compile(r"\.(\d*0)(?!\d)(?:(?:[eE]|\s*[x*×]\s*10\s*\^\s*)([-+−–]?\d+))?")


def load_givens(entries: Mapping[str, GivenEntry], scope: Scope) -> dict[str, Given]:
    """Read the givens in order, and put their example values in the scope."""
    givens: dict[str, Given] = {}
    for name, entry in entries.items():
        with scope.at(f"given {name}", "given", name) as place:
            scope.claim(name)
            scope.stated.add(name)
            if sum(map(bool, (entry.draw, entry.rows, entry.derive))) > 1:
                raise AlgebraError("draw:, rows: and derive: exclude one another; keep one")
            sample = entry.example or (entry.draw[0] if entry.draw else "")
            is_word = entry.rows or (sample and not _NUMERIC.match(sample))
            given = _word(name, entry, scope, place) if is_word else _number(name, entry, scope, place)
            givens[name] = given
            scope.example[name] = given.example
            if entry.hidden:
                scope.hidden.add(name)
    for name, entry in entries.items():
        if entry.rows and name in givens:
            with scope.at(f"given {name}", "given", name, "rows"):
                givens[name] = replace(givens[name], rows=_rows(name, entry, givens, scope))
                for linked in map(givens.__getitem__, next(iter(entry.rows.values()))):
                    cells = (row[linked.name] for row in entry.rows.values())
                    places = {**linked.places, **_listed_places(cells, scope.units[linked.name])}
                    givens[linked.name] = replace(linked, places=places)
    return givens


def _word(name: str, entry: GivenEntry, scope: Scope, place: Place) -> Given:
    if isinstance(entry.draw, str) and entry.draw:
        raise AlgebraError("draw words from a list, such as [water, oil]; numbers from '40 to 70 step 5'")
    words = tuple(entry.rows or entry.draw or [entry.example])
    example = entry.example or words[0]
    if example not in words:
        raise AlgebraError(f"the example '{example}' is not among its words{suggest(example, words)}")
    scope.words[name] = words
    scope.faulty.discard(name)
    return Given(
        name, symbol_of(name, entry.tex), None, example, place, entry.label, words, hidden=entry.hidden
    )


def _number(name: str, entry: GivenEntry, scope: Scope, place: Place) -> Given:
    if not (entry.example or entry.draw or entry.derive):
        raise AlgebraError("has no value; write one, such as 200 mm, or add draw: or derive:")
    written = None
    if entry.example:
        written = read_quantity(entry.example)[1]
    elif entry.draw:
        written = (
            read_range(entry.draw)[3] if isinstance(entry.draw, str) else read_quantity(entry.draw[0])[1]
        )
    unit = unit_of(entry, written)
    if unit.is_temperature and re.match(r"dT|[Dd]elta", name):
        raise AlgebraError("its name suggests a temperature difference; add difference: true, or rename it")
    derive = scope.valued(scope.expression(entry.derive, unit)) if entry.derive else None
    scope.define(name, unit)
    choices: tuple[Value, ...] = ()
    if entry.draw:
        choices = (
            grid(entry.draw, unit)
            if isinstance(entry.draw, str)
            else tuple(read_value(t, unit) for t in entry.draw)
        )
    given = Given(name, symbol_of(name, entry.tex), unit, 0.0, place, entry.label, choices, {}, derive)
    given = replace(given, round_to=entry.round, figures=entry.figures, hidden=entry.hidden)
    given = replace(given, places=_written_places(entry, unit))
    if entry.example:
        return replace(given, example=read_value(entry.example, unit))
    if derive is None:
        return replace(given, example=choices[len(choices) // 2])
    if not scope.example.keys() >= set(derive.names):
        raise AlreadyReported
    value = evaluate(derive, scope.example)
    return replace(given, example=rounded(value, unit, entry.figures, entry.round))


def _places(text: str, written: Unit, unit: Unit) -> int | None:
    """The decimals of the numbers in a text that end in a zero, unless they are printed in another unit."""
    found = [len(digits) - int(re.sub("[−–]", "-", power) or 0) for digits, power in _LAST_ZERO.findall(text)]
    return max(found, default=None) if written.text in ("", unit.text) else None


def _listed_places(texts: Iterable[str], unit: Unit) -> dict[float | None, int]:
    found = ((read_value(text, unit), _places(text, read_quantity(text)[1], unit)) for text in texts)
    return {value: places for value, places in found if places is not None}


def _written_places(entry: GivenEntry, unit: Unit) -> dict[float | None, int]:
    """A listed value keeps its own zeros. Any other is printed as its grid or its example is written."""
    example = _listed_places(filter(None, [entry.example]), unit)
    if not isinstance(entry.draw, str):
        return example | _listed_places(entry.draw, unit)
    on_grid = _places(entry.draw, read_range(entry.draw)[3], unit) if entry.draw else None
    places = [each for each in (on_grid, *example.values()) if each is not None]
    return {None: max(places)} if places and (entry.draw or entry.derive) else example


def _rows(
    name: str, entry: GivenEntry, givens: Mapping[str, Given], scope: Scope
) -> dict[str, dict[str, float]]:
    below = list(givens)[list(givens).index(name) + 1 :]
    rows: dict[str, dict[str, float]] = {}
    for word, cells in entry.rows.items():
        if cells.keys() != next(iter(entry.rows.values())).keys():
            raise AlgebraError(f"the row '{word}' sets other givens than the first row; set the same in each")
        rows[word] = {}
        for linked, text in cells.items():
            given = givens.get(scope.exists(linked))
            if given is None or linked not in below or given.unit is None or given.choices or given.derive:
                raise AlgebraError(
                    f"list {linked} below {name} with only its example value, as '{linked}: 2 m'"
                )
            rows[word][linked] = read_value(text, given.unit)
    return rows


def load_symbols(entries: Mapping[str, SymbolEntry], scope: Scope) -> dict[str, Symbol]:
    """Read the names that have no value."""
    symbols: dict[str, Symbol] = {}
    for name, entry in entries.items():
        with scope.at(f"symbol {name}", "symbols", name):
            scope.claim(name)
            unit, between = unit_of(entry), None
            if entry.of and scope.exists(entry.of) not in symbols:
                raise AlgebraError(f"list its variable, {entry.of}, under symbols: above it")
            if entry.between:
                low, high = (scope.valued(scope.expression(end, unit)) for end in entry.between)
                scope.middles[name] = 0.57 * scope.in_example(low) + 0.43 * scope.in_example(high)
                between = (low, high)
            symbols[name] = Symbol(name, symbol_of(name, entry.tex), unit, entry.label, entry.of, between)
            scope.define(name, unit)
            scope.loose.add(name)
            if entry.of:
                scope.variables[name] = entry.of
                scope.middles.setdefault(entry.of, 0.7 * scope.units[entry.of].scale)
    return symbols
