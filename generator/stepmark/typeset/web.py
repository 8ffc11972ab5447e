"""Prose and working as HTML. `math(tex, display)` writes each formula, as MathML unless another is given."""

import html
from collections.abc import Callable, Iterable, Mapping

from stepmark.problem.presenting.working import Line
from stepmark.text import Prose, mathml, to_html

Math = Callable[[str, bool], str]


def inline_html(prose: Prose, math: Math = mathml) -> str:
    """Prose that runs on in a line, if it is a single paragraph."""
    text = to_html(prose, math)
    return text[3:-4] if text.startswith("<p>") and text.endswith("</p>") and text.count("<p>") == 1 else text


def formula_html(pieces: Iterable[str], math: Math = mathml) -> str:
    """A browser does not break a formula, so each piece is one of its own."""
    return " ".join(math(rf"\displaystyle {piece}", False) for piece in pieces)


def working_html(lines: Iterable[Line], words: Mapping[str, str], math: Math = mathml) -> list[str]:
    """A step's working, in rows. The numbers and the result run on after their formula."""
    rows: list[str] = []
    for line in lines:
        formula = formula_html(line.pieces, math)
        if rows and line.runs_on:
            rows[-1] += f" {formula}"
        elif not line.is_named:
            rows.append(formula)
        else:
            rows.append(f"<small>{html.escape(words[line.role])}:</small> {formula}")
    return rows
