"""The ways in which a problem's symbols may be typed: as printed on the paper, or by name."""

import re
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache

from stepmark.algebra.latex import symbol_for
from stepmark.grading.formulas.notation import BAR, DOT, GREEK, normalise
from stepmark.problem.model import Kind, Problem

_SYMBOL = re.compile(rf"([^\W_][^\W_ ]*(?: [^\W_]+)?)([{DOT}{BAR}']*)(?:_(?:\(([^()]+)\)|(\w|∞)))?('*)")
_WORDS = {letter: [word] for word, letter in GREEK.items()}
_WORDS |= {"ε": ["epsilon", "eps"], "Δ": ["Delta", "delta"], "∞": ["infinity", "infty", "inf", "oo"]}
# Books write a rate for each unit of volume with a dot or with three primes.
_DOTTED = rf"{DOT}|[_ -]?dot|_?\(dot\)|'''"
_ENDS = {"i": "(?:inlet|in|i)", "o": "(?:outlet|out|o)"}
_MARKS = {DOT: _DOTTED, "'''": _DOTTED, BAR: rf"{BAR}|[_ -]?bar"}


class Rank(IntEnum):
    """How surely a spelling means its symbol."""

    PRINTED = 0
    NAMED = 1
    OTHER_CASE = 2
    UNMARKED = 3  # without its dot, bar or primes
    ABBREVIATED = 4  # with the start of its subscript
    SHORTENED = 5  # without its subscript


@dataclass(frozen=True)
class Spelling:
    name: str
    pattern: re.Pattern[str]
    rank: Rank


def _letters(text: str) -> str:
    """A pattern in which each Greek letter may be spelt out."""
    pieces = (
        f"(?:{'|'.join([sign, *_WORDS[sign]])})" if sign in _WORDS else re.escape(sign)
        for sign in text.replace(" ", "")
    )
    return "".join(piece + "[ _]?" * (piece.startswith("(?:Δ") and len(text) > 1) for piece in pieces)


def _parts(tex: str) -> tuple[str, str, str] | None:
    """Patterns for a symbol's letters, its dot, bar or primes, and its subscript."""
    match = _SYMBOL.fullmatch(normalise(tex))
    if not match:
        return None
    marks = match[2] + match[5]
    below = "(?:, ?|_)?".join(map(_letters, (match[3] or match[4] or "").split(",")))
    return (
        _letters(match[1]),
        f"(?:{_MARKS.get(marks, re.escape(marks))})" if marks else "",
        rf"(?:_\( ?{below} ?\)|_?{below})" if below else "",
    )


def _joined(head: str, marks: str, below: str) -> str:
    if marks and below:
        return f"{head}(?:{marks}{below}|{below}{marks})"
    return head + marks + below


def stem(tex: str) -> str:
    """A pattern for a symbol without its subscript."""
    head, marks, _ = _parts(tex) or (re.escape(normalise(tex)), "", "")
    return f"{head}{marks}?" if marks else head


@lru_cache(maxsize=4096)
def exact(problem: Problem, name: str) -> str:
    """A pattern, without groups, for a symbol as printed or named."""
    sure = (each for each in spellings(problem) if each.name == name and each.rank <= Rank.NAMED)
    return "|".join(each.pattern.pattern for each in sure)


@lru_cache(maxsize=256)
def spellings(problem: Problem) -> tuple[Spelling, ...]:
    """Every spelling of every quantity that a student may know of."""
    found = []
    for name in problem.units:
        given, step = problem.givens.get(name), problem.steps.get(name)
        if (given and given.hidden) or (step and step.kind is not Kind.NUMBER):
            continue
        tex = problem.tex[name]
        printed, named = _parts(tex), _parts(symbol_for(name))
        forms = [(_joined(*printed) if printed else _letters(normalise(tex)), Rank.PRINTED)]
        if named:
            forms.append((_joined(*named), Rank.NAMED))
        if named and printed and named[2]:
            forms.append((_joined(named[0], printed[1], named[2]), Rank.NAMED))
        forms.append((re.escape(name), Rank.NAMED))
        forms += [(f"(?i:{form})", Rank.OTHER_CASE) for form, _ in forms]
        if printed and printed[1]:
            forms.append((printed[0] + printed[2], Rank.UNMARKED))
        forms.append((stem(tex), Rank.SHORTENED))
        found += [Spelling(name, re.compile(form), rank) for form, rank in dict.fromkeys(forms) if form]
    return tuple(found)


def _abbreviated(tex: str) -> str:
    """A pattern for a symbol in which each word of the subscript may stop early, and Δ may be a d."""
    match = _SYMBOL.fullmatch(normalise(tex))
    if not match:
        return ""
    words = []
    for word in (match[3] or match[4] or "").split(","):
        starts = "|".join(_letters(word[:end]) for end in range(len(word), 0, -1))
        words.append(_ENDS.get(word) or (f"(?:{starts})" if word.isalpha() else _letters(word)))
    below = "(?:, ?|_)?".join(words)
    marks = match[2] + match[5]
    return _joined(
        _letters(match[1]).replace("(?:Δ|", "(?:Δ|d|D|"),
        f"(?:{_MARKS.get(marks, re.escape(marks))})?" if marks else "",
        rf"(?:_\( ?{below} ?\)|_?{below})" if below else "",
    )


def _inputs(problem: Problem, name: str) -> set[str]:
    """A step, and every name that goes into it by any method, right or wrong."""
    names = {name, *problem.symbols}
    for step in (problem.steps[each] for each in (name, *problem.ancestors[name])):
        names.update([step.name], step.method.uses, *(other.method.uses for other in step.rubric.also))
        names.update(*(mistake.method.uses for mistake in step.rubric.mistakes))
    return names


@lru_cache(maxsize=1024)
def textbook_spellings(problem: Problem, step: str) -> tuple[Spelling, ...]:
    """The spellings for one step's formula. A loose one can mean only a symbol that goes into that step."""
    inputs = _inputs(problem, step)
    # Beside an input k_b, a bare k from another part of the problem is the less likely meaning.
    others = {name for name, tex in problem.tex.items() if "_" in tex}
    found = [s for s in spellings(problem) if s.name in inputs or (s.name in others and s.rank <= Rank.NAMED)]
    for name in dict.fromkeys(each.name for each in found if each.name in inputs):
        forms = dict.fromkeys(map(_abbreviated, (problem.tex[name], symbol_for(name))))
        found += [Spelling(name, re.compile(form), Rank.ABBREVIATED) for form in forms if form]
    for name in problem.notation:
        parts = _parts(symbol_for(name))
        patterns = [_joined(*parts), re.escape(name)] if parts else [re.escape(name)]
        found += [Spelling(name, re.compile(pattern), Rank.NAMED) for pattern in patterns]
    return tuple(found)
