"""Cuts a typed formula into numbers, symbols, functions and signs, guided by the problem's own symbols."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

from stepmark.algebra.functions import TRANSCENDENTAL, YIELDING
from stepmark.grading.formulas.notation import Illegible
from stepmark.grading.formulas.spellings import Rank, spellings, textbook_spellings
from stepmark.problem.model import Problem

# Picks one of so many readings, of which the first is the usual one.
Fork = Callable[[int], int]
_FUNCTIONS = {word.lower(): word for word in (*TRANSCENDENTAL, "sqrt", "abs", "min", "max", "log", "frac")}
_FUNCTIONS |= {f"arc{word[1:]}": word for word in TRANSCENDENTAL if word.startswith("a")}
_FUNCTIONS |= {word: word for word in YIELDING} | {"arctan2": "atan2", "sgn": "sign"}
_FUNCTIONS |= {"√": "sqrt", "coth": "coth", "sech": "sech"}
_FUNCTION = re.compile("|".join(sorted((f for f in _FUNCTIONS if len(f) != 2), key=len)[::-1]) + "|ln", re.I)
_INDEXED = re.compile(r"(?:[IKJY]_?\(?[01]|log_?\(?10)\)?(?= ?\()")
_NUMBER = re.compile(
    r"((?:[1-9]\d{0,2}(?: \d{3})+(?!\d)|\d+)(?:[.,]\d+|\.)?|\.\d+)"
    r"(?:[eE]([-+]?\d+)| ?[x×] ?10\^(?:([-+]?\d+)|\(([-+]?\d+)\)))?"
)
_DEGREES = re.compile(r" ?(?:°|\^\(?circ\)?|deg(?:rees?)?\b)(?! ?[CFR]\b)")
_SPARE = re.compile(r"[CcKAB](?:_?[0-4]|_\([0-4]\))|[ABCDabc]")
_CONSTANT = re.compile(r"(?i:pi)|π|e")


@dataclass(frozen=True)
class Token:
    kind: Literal["number", "name", "function", "constant", "sign", "space"]
    text: str
    end: int
    value: float = 0.0
    rank: Rank = Rank.PRINTED
    spaced: bool = False  # whether a space comes before it

    @property
    def unsure(self) -> bool:
        return self.rank > Rank.NAMED


class Lexer:
    """Knows every way to cut one text. With `spare`, letters such as A and B are constants of integration."""

    def __init__(self, problem: Problem, text: str, step: str = "", *, spare: bool = False) -> None:
        self.text, self.spare, self.own = text, spare, problem.tex.keys()
        self.spellings = textbook_spellings(problem, step) if step else spellings(problem)
        self.found: dict[int, list[Token]] = {}
        self.options = self.ways(Rank.NAMED)
        if not self.options[0]:
            self.options = self.ways(Rank.SHORTENED)
        if not self.options[0]:
            stuck = max(self.options)
            start = re.search(r"[^\s()*/+=^-]*$", text[:stuck])
            word = re.match(r".[^\s()*/+=^-]*", text[start.start() if start else stuck :])
            raise Illegible(f"'{word[0][:20] if word else text}' is not plainly one of the problem's symbols")

    def tokens(self, fork: Fork) -> list[Token]:
        tokens, at, spaced = [], 0, False
        while at < len(self.text):
            token = self.options[at][fork(len(self.options[at]))]
            if token.kind != "space":
                tokens.append(replace(token, spaced=True) if spaced else token)
            at, spaced = token.end, token.kind == "space"
        return tokens

    def ways(self, worst: Rank) -> dict[int, list[Token]]:
        """For each place that is reached, the tokens from which the end can be reached, the longest first."""
        options: dict[int, list[Token]] = {}
        reached = {0}
        for at in range(len(self.text)):
            if at in reached:
                if at not in self.found:
                    self.found[at] = self.candidates(at)
                options[at] = [token for token in self.found[at] if token.rank <= worst]
                reached.update(token.end for token in options[at])
        for at in reversed(options):
            open_ = [each for each in options[at] if each.end == len(self.text) or options[each.end]]
            options[at] = open_[:1] + [each for each in open_[1:] if not each.unsure]
        return options or {0: []}

    def candidates(self, at: int) -> list[Token]:
        text, sign = self.text, self.text[at]
        if sign == " ":
            return [Token("space", sign, at + 1)]
        if match := _NUMBER.match(text, at):
            return self.number(match)
        found = [Token("sign", sign.replace("×", "*"), at + 1)] if sign in "+-*×/^()=,;'∂" else []
        if match := _INDEXED.match(text, at):
            found.append(Token("function", re.sub(r"[_()]", "", match[0]), match.end(), rank=Rank.NAMED))
        if (match := _FUNCTION.match(text, at)) and not (match[0] in YIELDING and match[0] in self.own):
            found.append(Token("function", _FUNCTIONS.get(match[0].casefold(), "sqrt"), match.end()))
        names = self.names(at)
        taken = {each.end for each in names if not each.unsure}
        if (match := _CONSTANT.match(text, at)) and match.end() not in taken:
            found.append(Token("constant", "e" if sign == "e" else "pi", match.end()))
        if self.spare and (match := _SPARE.match(text, at)) and match.end() not in taken:
            found.append(Token("name", "?" + re.sub(r"[_()]", "", match[0]), match.end(), rank=Rank.NAMED))
        if text[max(at - 1, 0) : at + 2] == " x " and at + 1 not in taken:
            found.append(Token("sign", "*", at + 1))
        return sorted(found + names, key=lambda token: (-token.end, token.rank))

    def number(self, match: re.Match[str]) -> list[Token]:
        digits, power = match[1].replace(" ", ""), match[2] or match[3] or match[4] or "0"
        if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
            raise Illegible(f"the comma in {digits} can be read in two ways")
        value = float(f"{digits.replace(',', '.')}e{power}")
        if math.isinf(value):
            raise Illegible("a number in it is too large")
        if degrees := _DEGREES.match(self.text, match.end()):
            return [Token("number", "°", degrees.end(), math.radians(value))]
        return [Token("number", match[0], match.end(), value)]

    def names(self, at: int) -> list[Token]:
        """The symbols that start here. A spelling that fits two of them equally well fits neither."""
        best: dict[tuple[int, str], Rank] = {}
        for spelling in self.spellings:
            # L2 may be a square, a subscript or a product.
            if (match := spelling.pattern.match(self.text, at)) and not self.text[match.end() :][
                :1
            ].isdigit():
                key = (match.end(), spelling.name)
                best[key] = min(spelling.rank, best.get(key, spelling.rank))
        tokens = []
        for (end, name), rank in best.items():
            rivals = [other for key, other in best.items() if key[0] == end and key[1] != name]
            if rank not in rivals and not (rank > Rank.NAMED and min(rivals, default=rank) < rank):
                # In T_cm the subscript may go on.
                runs_on = "_" in self.text[at:end] and re.fullmatch("[a-z]{2}", self.text[end - 1 : end + 1])
                tokens.append(Token("name", name, end, rank=max(rank, Rank.OTHER_CASE) if runs_on else rank))
        return tokens
