"""What the page shows of a question that no entry changes: its text, its rows, and the key to each."""

import html
from collections.abc import Iterable, Iterator
from urllib.parse import urlencode

from stepmark.exam.compose import question_content, question_key
from stepmark.exam.content import Box, PartContent, StepKey
from stepmark.exam.model import Aspect, Exam, Question
from stepmark.grading.labels import given_names
from stepmark.markpage.givens import givens_behind, printed_value
from stepmark.markpage.marking_progress import Json
from stepmark.problem.model import Kind
from stepmark.problem.presenting.drawing import Figure, Picture
from stepmark.text import Prose, mathml, to_html
from stepmark.typeset.web import inline_html, working_html

_HINTS = {Kind.DECISION: "yes or no", Kind.CHOICE: "a letter", Kind.ORDER: "letters, in order"}


class Content:
    """One question, as HTML made from the exam's own files. Nothing that a student wrote is in it."""

    def __init__(self, exam: Exam, question: Question, student: str) -> None:
        self._exam, self._question, self._student = exam, question, student
        self._sheet, self._key = question_content(exam, question), question_key(exam, question)
        self.figures: list[Figure] = [
            *self._sheet.figures,
            *(figure for part in self._sheet.parts for figure in part.figures),
            *(figure for _, steps in self._key.parts for step in steps for figure in step.figures),
        ]

    def json(self) -> Json:
        sheet = self._sheet
        return {
            "task": self._question.task.key,
            "title": f"{sheet.number}. {sheet.title}",
            "statement": to_html(sheet.statement) + self._images(sheet.figures),
            "parts": [
                {
                    "name": part.name,
                    "ask": inline_html(part.ask),
                    "setup": self._setup(part),
                    "rows": sorted(self._rows(part, steps), key=lambda row: not row["final"]),
                }
                for part, (_, steps) in zip(sheet.parts, self._key.parts, strict=True)
            ],
            # A query may list any step, even one that has no row.
            "steps": {
                key.step.name: {"label": _label(key), "key": inline_html(key.answer)}
                for _, steps in self._key.parts
                for key in steps
            },
            "givens": [self._given(name) for name in given_names(self._question.task)],
        }

    def _given(self, name: str) -> Json:
        problem, value = self._question.task.problem, float(self._question.variant.values[name])
        unit, printed = problem.units[name], printed_value(self._exam, problem, name, value)
        symbol = mathml(problem.tex[name])
        return {
            "name": name,
            "type": "value",
            "given": True,
            "symbol": symbol,
            "label": f"{symbol}, given as {html.escape(printed)}",
            "unit": mathml(unit.tex) if unit.tex else "",
        }

    def _behind(self, step: str) -> list[str]:
        """The steps and the givens that go into a step, for which a marker may type the value used."""
        task = self._question.task
        earlier = task.problem.ancestors[step]
        steps = [each.name for each in task.steps if each.kind is Kind.NUMBER and each.name in earlier]
        return [*steps, *givens_behind(task, step)]

    def _images(self, figures: Iterable[Figure]) -> str:
        tags = []
        for figure in figures:
            place = {"student": self._student, "entry": self._question.entry, "n": self.figures.index(figure)}
            address = html.escape(f"figure?{urlencode(place)}")
            # A picture has twice the pixels that it is shown with.
            source = f'srcset="{address} 1.6x"' if isinstance(figure, Picture) else f'src="{address}"'
            tags.append(f'<p><img {source} alt="A figure; if it is missing, see the printed key"></p>')
        return "".join(tags)

    def _setup(self, part: PartContent) -> str:
        supplied = f"<p>Given: {'; '.join(map(inline_html, part.supplied))}</p>" if part.supplied else ""
        return "".join(map(to_html, part.setup)) + supplied + self._images(part.figures)

    def _rows(self, part: PartContent, steps: tuple[StepKey, ...]) -> Iterator[Json]:
        boxes = {box.step.name: box for box in part.boxes}
        worked = [name for name, box in boxes.items() if box.step.kind is not Kind.JUDGED]
        answers = self._question.task.problem.parts[part.name].answers
        finals = [name for name in worked if name in answers] or worked[-1:]
        for key in steps:
            step = key.step
            symbol = mathml(step.tex) if step.kind is Kind.NUMBER else ""
            row = {
                "final": step.name in finals or step.kind is Kind.JUDGED,
                "label": _label(key),
                "key": self._worked(key),
            }
            if step.has_value:
                yield row | {
                    "name": step.name,
                    "type": "value",
                    "unit": mathml(step.unit.tex) if step.unit.tex else "",
                    "hint": _HINTS.get(step.kind, ""),
                    "options": _options(boxes.get(step.name)),
                    "behind": self._behind(step.name) if step.kind is Kind.NUMBER else [],
                }
            for item in key.items:
                if item.aspect is Aspect.JUDGED:
                    criteria = [{"say": inline_html(say), "points": points} for say, points in key.criteria]
                    yield row | {"name": item.name, "type": "judged", "criteria": criteria}
                elif item.aspect is Aspect.FORMULA:
                    label = f"Formula for {symbol}" if symbol else row["label"]
                    formula = "" if step.has_value else inline_html(key.answer)
                    yield row | {"name": item.name, "type": "formula", "label": label, "formula": formula}

    def _worked(self, key: StepKey) -> str:
        text = to_html(key.why)
        if key.source:
            text += f'<p class="aside">{inline_html(Prose(key.source))}</p>'
        text += "".join(f'<p class="line">{row}</p>' for row in working_html(key.lines, self._exam.words))
        if key.answer.markdown and not (key.lines and key.step.kind in (Kind.NUMBER, Kind.FORMULA)):
            text += f"<p>Answer: {inline_html(key.answer)}</p>"
        asides = [f"Also right: {inline_html(result)}. {inline_html(how)}" for result, how in key.also]
        asides += [
            f"Known mistake: {inline_html(result)}. {inline_html(why)}" for result, why, _ in key.mistakes
        ]
        if key.interval:
            sign = ", with either sign" if key.step.rubric.either_sign else ""
            asides.insert(0, f"Accept {' to '.join(map(mathml, key.interval))}{sign}.")
        return text + self._images(key.figures) + "".join(f'<p class="aside">{each}</p>' for each in asides)


def _label(key: StepKey) -> str:
    symbol = mathml(key.step.tex) if key.step.kind is Kind.NUMBER else ""
    return ", ".join(filter(None, (inline_html(key.caption), symbol))) or html.escape(key.step.name)


def _options(box: Box | None) -> list[str]:
    return [f"<b>{letter}</b> {inline_html(text)}" for letter, text in (box.options if box else ())]
