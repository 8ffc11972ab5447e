"""An author's Markdown with one variant's values filled in, for the page, the browser or the terminal."""

import html
import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from stepmark.text.characters import ascii_math, escape
from stepmark.text.markdown import MARK, Formula, Target, pieces
from stepmark.text.mathml import mathml
from stepmark.text.readable import readable_math
from stepmark.text.vetting import MAX_LENGTH, check_tex

__all__ = ["MARK", "Fill", "Prose", "check_markdown", "to_html", "to_latex", "to_plain", "to_readable"]

_WHOLE_DISPLAY = re.compile(r"\\begin\{(align|gather|equation|multline)\*?\}(.*)\\end\{\1\*?\}", re.DOTALL)


# These two are tuples because thousands are made for each paper, and they serve as keys of caches.
class Fill(NamedTuple):
    """A value in the text: math-mode TeX if `math` is set, or else a word, for which `plain` is used."""

    tex: str
    plain: str
    math: bool


class Prose(NamedTuple):
    """Markdown in which each MARK stands for the next fill."""

    markdown: str
    fills: tuple[Fill, ...] = ()


def _formula_tex(formula: Formula, fills: tuple[Fill, ...]) -> str:
    def fill_tex(fill: Fill) -> str:
        return f"{{{fill.tex}}}" if fill.math else rf"\text{{{escape(fill.plain)}}}"

    return "".join(p if isinstance(p, str) else fill_tex(fills[p]) for p in formula.pieces)


def _join(
    prose: Prose, target: Target, fill: Callable[[Fill], str], formula: Callable[[Formula], str]
) -> str:
    return "".join(
        piece
        if isinstance(piece, str)
        else fill(prose.fills[piece])
        if isinstance(piece, int)
        else formula(piece)
        for piece in pieces(prose.markdown, target)
    ).strip()


@lru_cache(maxsize=8192)
def to_latex(prose: Prose) -> str:
    """LaTeX for the style that `stepmark.tex` sets up. Blank lines part paragraphs; none ends the text."""

    def formula(formula: Formula) -> str:
        tex = ascii_math(_formula_tex(formula, prose.fills))
        if not formula.display:
            return rf"\({tex}\)"
        if whole := _WHOLE_DISPLAY.fullmatch(tex):
            inner = "aligned" if whole[1] == "align" else "gathered"
            tex = rf"\begin{{{inner}}}{whole[2]}\end{{{inner}}}"
        return rf"\[{tex}\]"

    def fill(fill: Fill) -> str:
        return rf"\({{{ascii_math(fill.tex)}}}\)" if fill.math else escape(fill.plain)

    # A display belongs to the paragraph before it: alone, TeX would put an empty line above it.
    return _join(prose, "latex", fill, formula).replace("\n\n\\[", "\n\\[")


def to_html(prose: Prose, math: Callable[[str, bool], str] = mathml) -> str:
    """HTML, in which `math(tex, display)` writes each formula and must escape what it writes."""
    return _join(
        prose,
        "html",
        lambda fill: math(fill.tex, False) if fill.math else html.escape(fill.plain),
        lambda formula: math(_formula_tex(formula, prose.fills), formula.display),
    )


def to_plain(prose: Prose) -> str:
    """Text without markup; a formula is left as its TeX."""
    return _join(
        prose,
        "plain",
        lambda fill: fill.plain,
        lambda formula: "".join(p if isinstance(p, str) else prose.fills[p].plain for p in formula.pieces),
    )


@lru_cache(maxsize=8192)
def to_readable(prose: Prose) -> str:
    """One line of text without markup or TeX, in the symbols that the paper prints."""

    def fill(fill: Fill) -> str:
        named, equals, value = fill.plain.partition(" = ")
        if fill.math and named.isidentifier():
            return readable_math(fill.tex.partition(" = ")[0]) + equals + value
        return fill.plain

    text = _join(prose, "plain", fill, lambda formula: readable_math(_formula_tex(formula, prose.fills)))
    return " ".join(text.split())


def check_markdown(markdown: str) -> str | None:
    """Say what is wrong with the maths in an author's Markdown, if anything."""
    if len(markdown) > MAX_LENGTH:
        return f"the text is longer than the limit of {MAX_LENGTH:,} characters; shorten it"
    for piece in pieces(markdown, "latex"):
        if isinstance(piece, Formula):
            tex = "".join(p if isinstance(p, str) else "{...}" for p in piece.pieces)
            if message := check_tex(ascii_math(tex)):
                return f"in ${tex[:60]}$: {message}"
    return None
