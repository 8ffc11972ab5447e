"""Filling the page layouts with one exam's words, numbers and figures."""

import hashlib
import math
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import takewhile
from pathlib import Path
from typing import Any

import jinja2

from stepmark.exam.content import Box, PartContent, StepKey, TableContent
from stepmark.exam.marking_key import KeyRow, is_marked_whole
from stepmark.exam.model import Exam, Item, Paper, Question, Task
from stepmark.problem.model import Kind
from stepmark.problem.presenting.drawing import Figure, Plot
from stepmark.problem.presenting.working import Line
from stepmark.tex import Block, place
from stepmark.text import Prose, ascii_math, escape, to_latex
from stepmark.typeset.boxes import area_tag, box_rows, cells_taken
from stepmark.typeset.figures import figure_block, plot_tex
from stepmark.typeset.style import LAYOUTS, Look
from stepmark.typeset.working import formula_tex, working_tex

_TALLEST_SPACE = 19.0  # centimetres: with its question, this fills a page
_ROWS_PER_BLOCK = 40
_COLUMNS_ACROSS = 6
_LONG_TABLE = 20  # rows, beyond which a narrow table is folded into panels side by side
_REMEMBERED = 2048  # rows of boxes and steps of working, most of which recur from paper to paper


def _folded(table: TableContent, look: Look) -> Iterator[list[list[Sequence[str]]]]:
    """For each block of a table, the rows of its panels, which blank rows make equally tall."""
    columns, tallest = (int(most / max(1, look.scale)) for most in (_COLUMNS_ACROSS, _ROWS_PER_BLOCK))
    across = max(1, min(columns // len(table.symbols), math.ceil(len(table.rows) / _LONG_TABLE)))
    for start in range(0, len(table.rows), across * tallest):
        rows: list[Sequence[str]] = [*table.rows[start : start + across * tallest]]
        tall = math.ceil(len(rows) / across)
        rows += [("",)] * (-len(rows) % tall)
        yield [rows[top : top + tall] for top in range(0, len(rows), tall)]


@lru_cache(maxsize=4096)
def _problem_place(task: Task, *within: str) -> str:
    problem = task.problem
    return place(f"problem {problem.name}{', ' if within else ''}{' '.join(within)}", problem.place.file)


def _digest(tex: str) -> str:
    r"""A key for `\smrecall`."""
    return hashlib.sha256(tex.encode()).hexdigest()[:16]


def _again(tex: str) -> str:
    """Paragraphs that many documents share, so that TeX sets them once."""
    return f"\\smagain{{{_digest(tex)}}}{{{tex}}}\n"


def _part_letter(part: PartContent, question: Question) -> str:
    return f"({escape(part.name)})" if len(question.task.problem.parts) > 1 else ""


def _ends(low: str, high: str) -> tuple[str, str]:
    """The ends of an interval as text, with a power of ten that they share written once."""
    (first, times, power), (last, _, other) = low.partition(r"\times"), high.partition(r"\times")
    if times and power == other and first != last:
        return f"$({first}$", f"${last}){times}{power}$"
    return f"${low}$", f"${high}$"


def _reason(step: StepKey) -> str:
    """A step's heading. A box with no caption is known by its symbol, or failing that by its label."""
    name = f"${ascii_math(step.step.tex)}$" if step.step.kind is Kind.NUMBER else escape(step.label)
    return _heading(step.caption, name if step.items else "", step.why, step.source)


@lru_cache(maxsize=_REMEMBERED)
def _heading(title: Prose, name: str, reason: Prose, origin: str) -> str:
    caption, why = to_latex(title) or name, to_latex(reason)
    if caption:
        caption = f"{{\\smletter {caption}{'.' * bool(why and caption[-1] not in '.?!:')}}}"
    source = f"{{\\smnote {to_latex(Prose(origin))}}}" if origin else ""
    return " ".join(filter(None, (caption, why, source)))


def _answered_apart(step: StepKey) -> bool:
    """Whether the answer needs a line of its own, the working not having ended with it."""
    return bool(step.answer.markdown) and not (step.lines and step.step.kind in (Kind.NUMBER, Kind.FORMULA))


def _annotated(step: StepKey) -> bool:
    """Whether a brief key has more to say of a step than its working."""
    return bool(step.figures or step.also or step.mistakes) or _answered_apart(step)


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
        self._working = lru_cache(_REMEMBERED)(lambda lines, tail="": working_tex(lines, self.word, tail))
        self._opening = lru_cache(_REMEMBERED)(self._set_opening)
        self._row = lru_cache(_REMEMBERED)(self._set_row)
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
            working=self._working,
            worked=self._worked,
            boxes=lru_cache(_REMEMBERED)(self._boxes),
            plot=plot_tex,
            problem_place=_problem_place,
            letter=_part_letter,
            points=self._points,
            points_word=cache(lambda n: f"{self._points(n)} {self.word('point' if n == 1 else 'points')}"),
            bracketed=cache(lambda n: f"[{self._points(n)}]" if n else ""),
            height=lambda centimetres: f"{min(max(centimetres, 1.0), _TALLEST_SPACE):.1f}cm",
            tag=area_tag,
            cells=cells_taken,
            reason=_reason,
            again=lru_cache(_REMEMBERED)(_again),
            marking=self._marking,
            key_row=lru_cache(_REMEMBERED)(self._key_row),
        )
        self._jinja.tests.update(
            answered_apart=_answered_apart,
            annotated=_annotated,
            marked_whole=is_marked_whole,
            derivation=lambda step: step.step.kind is Kind.FORMULA and not step.items,
        )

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

    def _boxes(self, boxes: tuple[Box, ...], look: Look) -> str:
        rows = (self._row(row, look.across) for row in box_rows(boxes, look.across, formulas=look.compact))
        return f"\\smboxes\n{''.join(rows)}\\smendboxes"

    def _set_row(self, row: tuple[Box, ...], across: int) -> str:
        tex = self._jinja.get_template("boxes.tex.j2").render(row=row, across=across)
        return f"\\smrow{{{_digest(tex)}}}{{{tex}}}\n"

    def _worked(self, step: StepKey, task: Task, first: bool) -> str:
        """A step's heading and working. The lines before its calculation are the same on every paper."""
        kind, lines, where = step.step.kind, step.lines, _problem_place(task, "step", step.step.name)
        if lines and not (first or step.items or step.caption.markdown or step.why.markdown):
            # All that a heading could hold is the source, which then follows the working.
            return where + "\\smbreak{200}" + self._working(lines, f"\\quad {_reason(step)}")
        same = lines if kind is Kind.FORMULA else ()
        if kind is Kind.NUMBER:
            same = tuple(takewhile(lambda line: line.is_named, lines))
        varies = bool(step.why.fills or step.caption.fills)
        opening = self._opening(_reason(step), step.points, first, same, varies)
        return where + opening + self._working(lines[len(same) :])

    def _set_opening(
        self, reason: str, points: float, first: bool, lines: tuple[Line, ...], varies: bool
    ) -> str:
        margin = f"[{self._points(points)}]" if points else ""
        tex = f"\\smstep{{{first:d}}}{{{margin}}}{reason}\\par\n{self._working(lines)}"
        return tex if varies else _again(tex)

    def _use(self, block: Block) -> str:
        self._blocks[block.key] = block
        return block.use

    def _figure(self, figure: Figure) -> str:
        if isinstance(figure, Plot) and not figure.chart:
            return plot_tex(figure)
        return self._use(figure_block(figure))

    def _table(self, table: TableContent, look: Look) -> Iterator[str]:
        def row(cells: Sequence[str]) -> str:
            return " & ".join(f"${ascii_math(cell)}$" if cell else "" for cell in cells) + r" \\" + "\n"

        head = row(table.symbols) + (row(table.units) if any(table.units) else "")
        for panels in _folded(table, look):
            tex = r"\qquad".join(
                f"\\smtable{{{len(table.symbols)}}}{{{head}}}{{{''.join(map(row, rows))}}}" for rows in panels
            )
            yield self._use(Block(tex, f"the table {table.title.markdown}"))

    def _key_row(self, row: KeyRow, problem: int) -> str:
        if row.item:
            head = f"{{{problem}.{escape(row.item.name)}}}{{[{self._points(row.item.points)}]}}"
        else:
            head = f"{{\\smnote {self.word('or')}}}{{}}"
        if row.interval:
            low, high = _ends(*map(ascii_math, row.interval))
            accepted = self.word("between", low=low, high=high) if low != high else ""
            sign = f", {self.word('either_sign')}" if row.step.rubric.either_sign else ""
            return f"\\smkeynumber{head}{{{ascii_math(row.tex)}}}{{{(accepted + sign).lstrip(', ')}}}\n"
        if row.tex:
            return _again(f"\\smkeyformula{head}{{{ascii_math(row.tex)}}}")
        texts = [to_latex(row.answer)] if row.answer else []
        texts += (to_latex(text) + f"~[{self._points(n)}]" * bool(n) for text, n in row.criteria)
        lines = r"\smkeyline ".join(texts)
        tex = f"\\smkeytext{head}{{{lines}}}"
        return f"{tex}\n" if row.answer or any(text.fills for text, _ in row.criteria) else _again(tex)

    def _marking(self, step: StepKey) -> str:
        """What to accept, and how the points are shared between formula and value."""
        notes = []
        if step.interval and (step.interval[0] != step.interval[1] or step.step.rubric.either_sign):
            low, high = (f"\\mbox{{${ascii_math(end)}$}}" for end in step.interval)
            sign = f", {self.word('either_sign')}" if step.step.rubric.either_sign else ""
            notes.append(f"{self.word('accept', low=low, high=high)}{sign}.")
        if step.items not in self._shared:
            self._shared[step.items] = self._shares(step)
        return r"\quad ".join(notes + self._shared[step.items])

    def _shares(self, step: StepKey) -> list[str]:
        shares = []
        if len(step.items) > 1:
            shares = [f"{self.word(item.aspect.value)} {self._points(item.points)}" for item in step.items]
        if carried := dict.fromkeys(map(to_latex, step.carries)):
            shares.append(f"{self.word('carries')} {', '.join(carried)}")
        return [f"{{\\smnote {'; '.join(shares)}}}"] if shares else []
