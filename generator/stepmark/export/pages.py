"""A question's text, data and worked solution as HTML, with its maths left for the platform's MathJax."""

import hashlib
import html
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from stepmark.exam.compose import question_content, question_key
from stepmark.exam.content import (
    Box,
    DataSheet,
    FamilyContent,
    PartContent,
    QuestionContent,
    QuestionKey,
    StepKey,
    TableContent,
)
from stepmark.exam.datasheet import data_sheet
from stepmark.exam.model import Exam, Question
from stepmark.export.blanks import Blank, blanks_of
from stepmark.problem.model import Kind
from stepmark.problem.presenting.drawing import Figure
from stepmark.problem.presenting.working import Line
from stepmark.text import Prose, to_html
from stepmark.typeset import figure_pngs
from stepmark.typeset.web import formula_html, inline_html, working_html
from stepmark.units import TEMPERATURE, plain_number

_DPI = 192
_SCREEN_DPI = 120  # a little over a browser's 96, since print is set smaller than a web page
_SIMPLE_NUMBER = re.compile(r"-?\d+(?:(?:\.|\{,\})\d+)?")


@dataclass(frozen=True)
class Page:
    """All that one variant says in a quiz. The blanks are by step, in order."""

    question: Question
    sheet: QuestionContent
    key: QuestionKey
    data: DataSheet
    blanks: Mapping[str, Blank]


def page_for(exam: Exam, printed: Question, asked: Question) -> Page:
    """The page for a question of the record, `printed`, which a quiz sets as `asked`."""
    blanks = {blank.step.name: blank for blank in blanks_of(exam, asked)}
    data = data_sheet(exam, [printed.task])
    return Page(asked, question_content(exam, asked), question_key(exam, asked), data, blanks)


def math(tex: str, display: bool = False) -> str:
    tex = re.sub(r"\\.|%", lambda match: r"\%" if match[0] == "%" else match[0], tex)
    tex = html.escape(tex.replace(r"\text{--}", r"\text{–}"), quote=False)
    return rf"\[{tex}\]" if display else rf"\({tex}\)"


def block(prose: Prose) -> str:
    return to_html(prose, math)


def inline(prose: Prose) -> str:
    """Prose that runs on in a line, if it is a single paragraph."""
    return inline_html(prose, math)


def _formula(pieces: Iterable[str]) -> str:
    return formula_html(pieces, math)


def _figures_of(page: Page, solutions: bool) -> Iterator[Figure]:
    yield from page.sheet.figures
    yield from (figure for part in page.sheet.parts for figure in part.figures)
    yield from (plot for family in page.data.families for _, plot in family.charts)
    if solutions:
        yield from (figure for _, steps in page.key.parts for step in steps for figure in step.figures)


class Writer:
    """Writes HTML for some pages. Images are addressed under `base`, by names that tell nothing.

    Without `solution_figures`, the figures of the worked solution are left out.
    """

    def __init__(self, exam: Exam, pages: Sequence[Page], base: str, *, solution_figures: bool) -> None:
        self.exam, self.base, self.solution_figures = exam, base, solution_figures
        figures = list(dict.fromkeys(each for page in pages for each in _figures_of(page, solution_figures)))
        images = figure_pngs(exam, figures, dpi=_DPI)
        names = [f"figure-{hashlib.sha256(image).hexdigest()[:12]}.png" for image in images]
        self._names = dict(zip(figures, names, strict=True))
        self.images = dict(zip(names, images, strict=True))

    def word(self, key: str, **gaps: str) -> str:
        """A fixed word, with HTML put in its `{gaps}`."""
        text = html.escape(self.exam.words[key])
        for name, filling in gaps.items():
            text = text.replace(f"{{{name}}}", filling)
        return text

    def points(self, points: float) -> str:
        number = plain_number(round(points, 2), decimal=self.exam.decimal)
        return f"{number} {self.word('point' if number == '1' else 'points')}"

    def images_in(self, text: str) -> dict[str, bytes]:
        names = re.findall(rf'<img src="{re.escape(self.base)}([^"]+)"', text)
        return {name: self.images[name] for name in names}

    def figures(self, figures: Iterable[Figure]) -> str:
        tags = []
        for name in map(self._names.__getitem__, figures):
            pixels = int.from_bytes(self.images[name][16:20])  # a PNG's header opens with its width
            tags.append(
                f'<p><img src="{self.base}{name}" alt="{self.word("figure")}" '
                f'width="{pixels * _SCREEN_DPI // _DPI}" style="max-width:100%;height:auto"></p>'
            )
        return "".join(tags)

    def rules(self, pages: Sequence[Page]) -> str:
        """How to type the answers."""
        units = [blank.step.unit for page in pages for blank in page.blanks.values() if blank.bands]
        temperatures = any(unit.dimension == TEMPERATURE for unit in units)
        applies = {
            "quiz_boxes": True,
            "quiz_numbers": units,
            "rule_figures": temperatures,
            "rule_figures_only": units and not temperatures,
            "rule_tables": any(page.data.tables for page in pages),
        }
        return f"<p><em>{' '.join(self.word(rule) for rule, needed in applies.items() if needed)}</em></p>"

    def statement(self, page: Page) -> str:
        sheet = page.sheet
        return f"<h4>{html.escape(sheet.title)}</h4>{block(sheet.statement)}{self.figures(sheet.figures)}"

    def part(self, page: Page, part: PartContent) -> str:
        """A part's text. One with no blank is kept, since later parts may rest on what it says."""
        text = "".join(map(block, part.setup))
        if part.supplied:
            text += f"<p>{self.word('supplied')}: {'; '.join(map(inline, part.supplied))}</p>"
        text += block(part.ask)
        if len(page.question.task.problem.parts) > 1:
            letter = f"<strong>({html.escape(part.name)})</strong>"
            text = f"<p>{letter} {text[3:]}" if text.startswith("<p>") else f"<p>{letter}</p>{text}"
        unmarked = "" if part.boxes else f"<p><em>{self.word('quiz_unmarked')}</em></p>"
        return text + self.figures(part.figures) + unmarked

    def options(self, box: Box) -> str:
        """A caption and lettered options. A menu cannot show maths, so it holds just the letters."""
        listed = "".join(
            f"<div><strong>{letter}.</strong> {inline(text)}</div>" for letter, text in box.options
        )
        return f'{block(box.caption)}<div style="margin:0 0 0.8em 1.5em">{listed}</div>'

    def data(self, data: DataSheet) -> str:
        text = "".join(f"<p>{inline(name)}: {math(tex)}</p>" for name, tex in data.constants)
        text += "".join(map(self._table, data.tables)) + "".join(map(self._family, data.families))
        return text and f"<hr><h4>{self.word('data_sheet')}</h4>{text}"

    def _source(self, source: str) -> str:
        return source and f"<p><small>{self.word('source')}: {html.escape(source)}</small></p>"

    def _table(self, table: TableContent) -> str:
        def cell(tex: str) -> str:
            simple = not tex or _SIMPLE_NUMBER.fullmatch(tex)
            return tex.replace("{,}", ",").replace("-", "−") if simple else math(tex)

        heads = zip(table.symbols, table.units, strict=True)
        head = "".join(f'<th scope="col">{math(name)}<br>{cell(unit)}</th>' for name, unit in heads)
        rows = "".join(f"<tr>{''.join(f'<td>{cell(tex)}</td>' for tex in row)}</tr>" for row in table.rows)
        return (
            f'<h5>{inline(table.title)}</h5><table border="1" cellpadding="4" '
            f'style="border-collapse:collapse;text-align:right"><thead><tr>{head}</tr></thead>'
            f"<tbody>{rows}</tbody></table>{self._source(table.source)}"
        )

    def _family(self, family: FamilyContent) -> str:
        text = f"<h5>{inline(family.title)}</h5>{block(family.note)}"
        for relation in family.relations:
            lines = [f"{inline(relation.title)}: {_formula(relation.formula)}"]
            if relation.limit:
                lines.append(
                    f"{self.word('where')} {math(relation.limit[0])}: {_formula(relation.limit[1:])}"
                )
            if relation.range:
                lines.append(f"{self.word('valid')} {'; '.join(map(math, relation.range))}")
            text += f"<p>{'<br>'.join(lines)}</p>{block(relation.note)}"
        text += "".join(map(self._table, family.tables))
        text += "".join(f"<h5>{inline(title)}</h5>{self.figures([plot])}" for title, plot in family.charts)
        sources = dict.fromkeys(relation.source for relation in family.relations if relation.source)
        return text + self._source("; ".join(sources))

    def _working(self, lines: Sequence[Line]) -> str:
        rows = working_html(lines, self.exam.words, math)
        return "".join(f'<p style="margin-left:1.5em">{row}</p>' for row in rows)

    def worked(self, step: StepKey) -> str:
        """One step of the solution."""
        caption = inline(step.caption)
        source = step.source and f"({inline(Prose(step.source))})"
        lead = caption and f"<strong>{caption}{'' if caption[-1] in '.?!:' else '.'}</strong>"
        text = (
            f'<div style="margin:0.8em 0">{lead} {inline(step.why)} {source}</div>{self._working(step.lines)}'
        )
        if step.answer.markdown and not (step.lines and step.step.kind in (Kind.NUMBER, Kind.FORMULA)):
            text += f"<p>{self.word('answer')}: {inline(step.answer)}</p>"
        if self.solution_figures:
            text += self.figures(step.figures)
        notes = [f"{self.word('also')} {inline(result)}: {inline(how)}" for result, how in step.also]
        if step.interval:
            low, high = map(math, step.interval)
            sign = f", {self.word('either_sign')}" if step.step.rubric.either_sign else ""
            notes.insert(0, f"{self.word('accept', low=low, high=high)}{sign}.")
        return text + "".join(f"<p><small>{note}</small></p>" for note in notes)

    def solution(self, page: Page) -> str:
        """The whole worked solution, the unmarked steps included."""
        lettered = len(page.question.task.problem.parts) > 1
        return f"<h4>{self.word('solution')}</h4>" + "".join(
            f"<h5>({html.escape(name)})</h5>" * lettered + "".join(map(self.worked, steps))
            for name, steps in page.key.parts
        )
