"""Filling the page layouts with one exam's words, numbers and figures."""

import math
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import jinja2

from stepmark.exam.content import Box, PartSheet, StepKey, TableSheet
from stepmark.exam.model import Exam, Item, Paper, Question, Task
from stepmark.problem.model import Kind
from stepmark.problem.presenting.drawing import Figure, Plot
from stepmark.tex import Block, place
from stepmark.text import Prose, ascii_math, escape, to_latex
from stepmark.typeset.figures import figure_block, plot_tex
from stepmark.typeset.style import LAYOUTS
from stepmark.typeset.working import formula_tex, working_tex

_TALLEST_SPACE = 19.0  # centimetres: with its question, this fills a page
_ROWS_PER_BLOCK = 40
_COLUMNS_ACROSS = 6
_LONG_TABLE = 20  # rows, beyond which a narrow table is folded into panels side by side
_REMEMBERED = 2048  # rows of boxes and steps of working, most of which recur from paper to paper
_HALF_WIDTH = (Kind.NUMBER, Kind.DECISION)


def _rows(boxes: Sequence[Box]) -> list[tuple[Box, ...]]:
    """The boxes in order, with small ones two to a row."""
    rows: list[tuple[Box, ...]] = []
    for box in boxes:
        if (
            rows
            and len(rows[-1]) == 1
            and box.step.kind in _HALF_WIDTH
            and rows[-1][0].step.kind in _HALF_WIDTH
        ):
            rows[-1] += (box,)
        else:
            rows.append((box,))
    return rows


def _folded(table: TableSheet) -> Iterator[list[list[Sequence[str]]]]:
    """For each block of a table, the rows of its panels, which blank rows make equally tall."""
    across = max(1, min(_COLUMNS_ACROSS // len(table.symbols), math.ceil(len(table.rows) / _LONG_TABLE)))
    for start in range(0, len(table.rows), across * _ROWS_PER_BLOCK):
        rows: list[Sequence[str]] = [*table.rows[start : start + across * _ROWS_PER_BLOCK]]
        tall = math.ceil(len(rows) / across)
        rows += [("",)] * (-len(rows) % tall)
        yield [rows[top : top + tall] for top in range(0, len(rows), tall)]


@lru_cache(maxsize=4096)
def _problem_place(task: Task, *within: str) -> str:
    problem = task.problem
    return place(f"{problem.place.file}: problem {problem.name}{', ' if within else ''}{' '.join(within)}")


def _part_letter(part: PartSheet, question: Question) -> str:
    return f"({escape(part.name)})" if len(question.task.problem.parts) > 1 else ""


def _reason(step: StepKey) -> str:
    caption, why = to_latex(step.caption), to_latex(step.why)
    if caption and why and caption[-1] not in ".?!:":
        caption += "."
    source = f"({to_latex(Prose(step.source))})" if step.source else ""
    return " ".join(filter(None, (caption, why, source)))


def _answered_apart(step: StepKey) -> bool:
    """Whether the answer needs a line of its own, the working not having ended with it."""
    return bool(step.answer.markdown) and not (step.lines and step.step.kind in (Kind.NUMBER, Kind.FORMULA))


class Printer:
    """Renders layouts for one exam. `layouts` are folders of further layouts, which may import ours.

    Layouts are jinja2 templates with `<< >>` and `<% %>` for delimiters. Nothing is escaped unasked: every
    value goes through `text`, `prose` or `math`.
    """

    def __init__(self, exam: Exam, *layouts: Path) -> None:
        self.exam = exam
        self._words = {key: escape(text) for key, text in exam.words.items()}
        self._blocks: dict[str, Block] = {}
        self._shared: dict[tuple[Item, ...], list[str]] = {}
        self._jinja = jinja2.Environment(
            loader=jinja2.FileSystemLoader([*layouts, LAYOUTS]),
            block_start_string="<%",
            block_end_string="%>",
            variable_start_string="<<",
            variable_end_string=">>",
            comment_start_string="<#",
            comment_end_string="#>",
            trim_blocks=True,
            undefined=jinja2.StrictUndefined,
            auto_reload=False,
        )
        self._jinja.globals.update(
            exam=exam,
            word=self.word,
            words=self._words,
            figure=self._figure,
            table_blocks=self._table,
            place=place,
        )
        self._jinja.filters.update(
            text=escape,
            prose=to_latex,
            math=ascii_math,
            formula=formula_tex,
            working=lru_cache(_REMEMBERED)(lambda lines: working_tex(lines, self.word)),
            boxes=lru_cache(_REMEMBERED)(self._boxes),
            plot=plot_tex,
            problem_place=_problem_place,
            letter=_part_letter,
            points=self._points,
            points_word=cache(lambda n: f"{self._points(n)} {self.word('point' if n == 1 else 'points')}"),
            bracketed=cache(lambda n: f"[{self._points(n)}]" if n else ""),
            height=lambda centimetres: f"{min(max(centimetres, 1.0), _TALLEST_SPACE):.1f}cm",
            rows=_rows,
            reason=_reason,
            marking=self._marking,
        )
        self._jinja.tests["answered_apart"] = _answered_apart

    def render(self, layout: str, **values: Any) -> tuple[str, tuple[Block, ...]]:
        """The TeX that a layout gives, and the blocks that it uses."""
        self._blocks = {}
        return self._jinja.get_template(layout).render(values), tuple(self._blocks.values())

    def word(self, key: str, **gaps: str) -> str:
        """A fixed word as TeX, with TeX put in its `{gaps}`."""
        tex = self._words[key]
        for name, filling in gaps.items():
            tex = tex.replace(rf"\{{{name}\}}", filling)
        return tex

    def naming(self, paper: Paper) -> dict[str, str]:
        """As TeX, the `identity` of the paper's student and its `edition` (such as Version A), or nothing."""
        student, identity, edition = paper.student, "", ""
        if student:
            name = escape(student.name).strip()
            identity = f"{name} ({escape(student.id)})" if name else escape(student.id)
        if paper.version:
            edition = f"{self.word('version')} {escape(paper.version)}"
        elif not student:
            edition = f"{self.word('paper')} {escape(paper.name)}"
        return {"identity": identity, "edition": edition}

    def _points(self, points: float) -> str:
        text = f"{points:.2f}".rstrip("0").rstrip(".")
        return text.replace(".", ",") if self.exam.decimal == "comma" else text

    def _boxes(self, row: tuple[Box, ...], first: bool) -> str:
        return self._jinja.get_template("boxes.tex.j2").render(row=row, first=first)

    def _use(self, block: Block) -> str:
        self._blocks[block.key] = block
        return block.use

    def _figure(self, figure: Figure) -> str:
        if isinstance(figure, Plot) and not figure.chart:
            return plot_tex(figure)
        return self._use(figure_block(figure))

    def _table(self, table: TableSheet) -> Iterator[str]:
        def row(cells: Sequence[str]) -> str:
            return " & ".join(f"${ascii_math(cell)}$" if cell else "" for cell in cells) + r" \\" + "\n"

        head = row(table.symbols) + (row(table.units) if any(table.units) else "")
        for panels in _folded(table):
            tex = r"\qquad".join(
                f"\\smtable{{{len(table.symbols)}}}{{{head}}}{{{''.join(map(row, rows))}}}" for rows in panels
            )
            yield self._use(Block(tex, f"the table {table.title.markdown}"))

    def _marking(self, step: StepKey) -> str:
        """What to accept, and how the points are shared between formula and value."""
        notes = []
        if step.interval:
            low, high = (f"\\mbox{{${ascii_math(end)}$}}" for end in step.interval)
            sign = f", {self.word('either_sign')}" if step.step.rubric.either_sign else ""
            notes.append(f"{self.word('accept', low=low, high=high)}{sign}.")
        if step.items not in self._shared:
            self._shared[step.items] = self._shares(step)
        return r"\quad ".join(notes + self._shared[step.items])

    def _shares(self, step: StepKey) -> list[str]:
        shares = []
        if len(step.items) > 1 or (step.step.kind is Kind.NUMBER and step.items and not step.interval):
            shares = [f"{self.word(item.aspect.value)} {self._points(item.points)}" for item in step.items]
        if carried := dict.fromkeys(name for item in step.items for name in item.carries):
            shares.append(f"{self.word('carries')} {escape(', '.join(carried))}")
        return [f"{{\\smnote {'; '.join(shares)}}}"] if shares else []
