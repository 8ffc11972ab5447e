"""Lines of working as TeX: each formula runs on into its numbers and its result, and breaks where it must."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache

from stepmark.problem.presenting.working import EQUALS, Line
from stepmark.text import ascii_math

_TOKEN = re.compile(r"\\frac\b|\\[{}]|[_^]?\{|\}")


@lru_cache(maxsize=4096)
def _full_size(tex: str) -> str:
    """Keep fractions within fractions at full size, so that their numbers can be read; but not in scripts."""
    if tex.count(r"\frac") < 2:
        return tex
    groups: list[bool] = []  # for each open brace, whether it starts a script

    def visit(match: re.Match[str]) -> str:
        token = match[0]
        if token == r"\frac":
            return token if any(groups) else r"\dfrac"
        if token == "}":
            del groups[-1:]
        elif token[0] != "\\":
            groups.append(token != "{")
        return token

    return _TOKEN.sub(visit, tex)


def _pieces(pieces: Sequence[str]) -> str:
    return "".join([f"\\smq{{{_full_size(piece)}}}" for piece in pieces])


def formula_tex(pieces: Sequence[str], note: str = "", tail: str = "") -> str:
    """One formula as a paragraph, with a note at its right and more TeX after its last piece."""
    return ascii_math(f"\\smline{{{note}}}{{{_full_size(pieces[0])}}}{{{_pieces(pieces[1:])}{tail}}}\n")


def _continuation(line: Line) -> str:
    if line.role == "conversion":
        return f"\\smp{{,\\qquad}}\\smthen{{{''.join(line.pieces)}}}"
    if line.role == "result":
        *in_other_units, result = line.pieces
        sign, _, value = result.partition(" ")
        nearly = rf"\smthen{{{sign}\fboxsep2pt\colorbox{{smshade}}{{$\displaystyle {value}$}}}}"
        last = rf"\smresult{{{value}}}" if sign == EQUALS else nearly
        return "".join(f"\\smthen{{{piece}}}" for piece in in_other_units) + last
    return f"\\smthen{{{_full_size(line.pieces[0])}}}{_pieces(line.pieces[1:])}"


def working_tex(lines: Sequence[Line], word: Callable[[str], str], tail: str = "") -> str:
    """A step's working, with more TeX run on after it. `word` gives the TeX that names a line's role."""
    groups: list[list[Line]] = []
    for line in lines:
        if groups and (line.runs_on or line.role == groups[-1][0].role == "conversion"):
            groups[-1].append(line)
        else:
            groups.append([line])
    paragraphs = (
        formula_tex(
            first.pieces,
            word(first.role) if first.is_named else "",
            "".join(map(_continuation, rest)) + tail * (number == len(groups)),
        )
        for number, (first, *rest) in enumerate(groups, 1)
    )
    return "".join(paragraphs) or tail
