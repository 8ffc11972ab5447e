"""Composes what one question says on the paper and in the key."""

import math
from collections.abc import Iterator
from functools import lru_cache
from string import ascii_uppercase

from stepmark.algebra.functions import NoValue
from stepmark.algebra.plain import to_text
from stepmark.algebra.tree import Value
from stepmark.exam.content import Box, PartSheet, QuestionKey, QuestionSheet, StepKey
from stepmark.exam.model import Aspect, Exam, Item, Question, Task
from stepmark.problem.loading.figures import FigureSource
from stepmark.problem.model import Kind, Problem, Step
from stepmark.problem.presenting.drawing import Figure
from stepmark.problem.presenting.plots import blank_axes, figures_for
from stepmark.problem.presenting.wording import JUDGED, Wording
from stepmark.problem.presenting.working import FIGURES, printer_for, say, shown, working
from stepmark.problem.solving.methods import Bracketed, Lookup, Method, Solved, Stated
from stepmark.problem.solving.tolerance import half_width
from stepmark.text import MARK, Fill, Prose
from stepmark.units import Unit, plain_number, round_figures, tex_number, tex_quantity

_FORMULA_SPACE = 1.4


def question_sheet(exam: Exam, question: Question) -> QuestionSheet:
    """The question as the student sees it."""
    return _Composer(exam, question).sheet()


def question_key(exam: Exam, question: Question) -> QuestionKey:
    """The question's worked solution, with its rubric."""
    return _Composer(exam, question).key()


def answer_text(exam: Exam, question: Question, step: Step, value: Value) -> str:
    """A value of a step, as it would be typed into an answer file for this paper."""
    if step.kind is Kind.NUMBER:
        number = plain_number(step.unit.from_si(float(value)), 6, decimal=exam.decimal, zeros=False)
        return f"{number} {step.unit.text}" if step.unit.tex else number
    if step.kind is Kind.DECISION:
        return "yes" if value else "no"
    return " ".join(
        ascii_uppercase[question.orders[step.name].index(option)] for option in str(value).split()
    )


def right_answer(exam: Exam, question: Question, item: Item) -> str:
    """The key's answer to an item, as it would be typed. A judged item has none."""
    step, method = item.step, item.step.method
    if item.aspect is Aspect.VALUE:
        return answer_text(exam, question, step, question.variant.values[step.name])
    if isinstance(method, Solved):
        branch, root = method.branch(question.variant.values)
        return f"{step.name} = {to_text(branch.roots[root])}"
    if isinstance(method, Bracketed | Stated):
        return to_text(method.law if isinstance(method, Bracketed) else method.equation)
    return ""


def answer_prose(exam: Exam, question: Question, step: Step, value: Value) -> Prose:
    """A value of a step, as the key would print it."""
    return _Composer(exam, question).answer(step, value)


def interval_ends(least: float, most: float, unit: Unit, decimal: str) -> tuple[str, str]:
    """The ends of an interval in SI as TeX, rounded inwards so that both printed numbers are accepted."""
    low, high = unit.from_si(least), unit.from_si(most)
    if low == high:
        return (shown(least, unit, decimal).tex,) * 2
    size = 0.01 if unit.is_temperature else 10.0 ** (math.floor(math.log10(max(-low, high))) - FIGURES + 1)
    size = min(size, 10.0 ** math.floor(math.log10((high - low) / 10)))
    low, high = math.ceil(low / size - 1e-7) * size, math.floor(high / size + 1e-7) * size
    first, last = (tex_quantity(tex_number(end, decimal=decimal), unit) for end in (low, high))
    return first, last


def _math(tex: str, plain: str) -> Prose:
    return Prose(MARK, (Fill(tex, plain, math=True),))


def _word(text: str) -> Prose:
    return Prose(MARK, (Fill(text, text, math=False),))


@lru_cache(maxsize=512)
def _equation(problem: Problem, stated: Stated, decimal: str) -> Prose:
    return _math(printer_for(problem, decimal).tex(stated.equation), to_text(stated.equation))


@lru_cache(maxsize=512)
def _layout(task: Task) -> dict[str, tuple[list[Wording], list[str], list[tuple[Step, tuple[Item, ...]]]]]:
    """For each printed part: the setups before it, the values that it states, and its steps and items."""
    problem = task.problem
    printed, setups, layout = set(problem.statement.printed), [], {}
    for name, part in problem.parts.items():
        setups.append(part.setup)
        if name not in task.parts:
            continue
        steps = [step for step in task.steps if step.part == name]
        texts = [
            *setups,
            part.ask,
            *(text for step in steps for text in (step.label, *step.options.values())),
        ]
        printed.update(*(text.printed for text in texts))
        needed = dict.fromkeys(n for step in steps for n in (*step.method.uses, *step.needs))
        # A pinned value that no printed part uses is still stated, where it would have been looked up.
        needed |= dict.fromkeys(n for n in part.steps if n in task.pinned)
        stated = [
            n
            for n in needed
            if n not in printed
            and (n in task.supplied or (n in problem.givens and not problem.givens[n].hidden))
        ]
        printed.update(stated)
        items = [(step, tuple(item for item in task.items if item.step is step)) for step in steps]
        layout[name] = ([setup for setup in setups if setup], stated, items)
        setups = []
    return layout


class _Composer:
    def __init__(self, exam: Exam, question: Question) -> None:
        self.exam, self.question, self.task = exam, question, question.task
        self.problem, self.values, self.decimal = question.task.problem, question.variant.values, exam.decimal
        self.facts: dict[str, Value] = {JUDGED: exam.judged == "mark", **self.values}

    def say(self, wording: Wording) -> Prose:
        return say(self.problem, wording, self.facts, self.decimal)

    def figures(self, sources: tuple[FigureSource, ...]) -> tuple[Figure, ...]:
        return figures_for(self.problem, sources, self.values, self.decimal) if sources else ()

    def label(self, step: Step) -> str:
        return f"{self.question.number}.{step.name}"

    def sheet(self) -> QuestionSheet:
        problem, parts = self.problem, []
        for name, (setups, stated, steps) in _layout(self.task).items():
            part = problem.parts[name]
            boxes = tuple(self.box(step, items) for step, items in steps if items)
            worked = sum(
                step.kind is Kind.NUMBER and not isinstance(step.method, Lookup) for step, _ in steps
            )
            parts.append(
                PartSheet(
                    name=name,
                    setup=tuple(map(self.say, setups)),
                    supplied=tuple(map(self.stated, stated)),
                    ask=self.say(part.ask),
                    figures=self.figures(part.figures),
                    space=min(1.5 + 1.1 * worked, 12) * bool(worked) if part.space is None else part.space,
                    points=sum(box.points for box in boxes),
                    boxes=boxes,
                )
            )
        statement, figures = self.say(problem.statement), self.figures(problem.figures)
        return QuestionSheet(
            self.question.number, problem.title, self.task.points, statement, figures, tuple(parts)
        )

    def stated(self, name: str) -> Prose:
        """A value or an equation that the paper hands to the student, after its label."""
        step, value = self.problem.steps.get(name), self.values.get(name)
        if step is None:
            label = _word(self.problem.givens[name].label) if self.problem.givens[name].label else Prose("")
        else:
            label = self.say(step.label)
        if isinstance(value, float):
            printed = shown(value, self.problem.units[name], self.decimal, exact=True)
            text = _math(f"{self.problem.tex[name]} = {printed.tex}", f"{name} = {printed.plain}")
        elif step is None:
            text = _word(str(value))
        elif step.kind is Kind.CHOICE:
            text = self.say(step.options[str(value)])
        elif isinstance(step.method, Stated):
            # Full size, since the student must work from it.
            (fill,) = self.answer(step, value).fills
            text = _math(rf"\displaystyle {fill.tex}", fill.plain)
        else:
            text = self.answer(step, value)
        return (
            Prose(f"{label.markdown}: {text.markdown}", label.fills + text.fills) if label.markdown else text
        )

    def box(self, step: Step, items: tuple[Item, ...]) -> Box:
        order = self.question.orders.get(step.name, ())
        return Box(
            label=self.label(step),
            step=step,
            items=items,
            points=sum(item.points for item in items),
            caption=self.say(step.label),
            symbol=step.tex if step.kind is Kind.NUMBER else "",
            unit=step.unit.tex,
            options=tuple((ascii_uppercase[n], self.say(step.options[key])) for n, key in enumerate(order)),
            axes=blank_axes(self.problem, step.figures, self.values, self.decimal)
            if step.kind is Kind.JUDGED
            else None,
            space=0.0 if step.has_value else _FORMULA_SPACE if step.space is None else step.space,
        )

    def key(self) -> QuestionKey:
        parts = tuple(
            (name, tuple(self.step_key(step, items) for step, items in steps))
            for name, (_, _, steps) in _layout(self.task).items()
        )
        return QuestionKey(tuple(self.given()), parts)

    def given(self) -> Iterator[str]:
        used = {name for step in self.task.steps for name in step.method.uses}
        for name in (*self.problem.givens, *self.problem.constants, *self.task.supplied):
            value = self.values.get(name)
            if name in used and isinstance(value, float):
                unit = self.problem.units[name]
                forms = [shown(value, unit, self.decimal, exact=True).tex]
                if (unit.scale, unit.offset) != (1, 0):
                    forms.append(shown(round_figures(value, 7), unit.in_si, self.decimal, exact=True).tex)
                yield " = ".join([self.problem.tex[name], *forms])

    def answer(self, step: Step, value: Value | None) -> Prose:
        if isinstance(step.method, Stated):
            return _equation(self.problem, step.method, self.decimal)
        if value is None:
            return Prose("")
        if step.kind is Kind.NUMBER:
            printed = shown(float(value), step.unit, self.decimal)
            return _math(f"{step.tex} = {printed.tex}", f"{step.name} = {printed.plain}")
        typed = answer_text(self.exam, self.question, step, value)
        if step.kind is Kind.DECISION:
            return _word(self.exam.words[typed])
        texts = [self.say(step.options[option]) for option in str(value).split()]
        fills = tuple(fill for text in texts for fill in text.fills)
        return Prose(f"{typed}: " + "; ".join(text.markdown for text in texts), fills)

    def interval(self, step: Step) -> tuple[str, str]:
        target = float(self.values[step.name])
        width = half_width(self.problem, step, target, self.values, self.exam.marking.tolerance)
        return interval_ends(target - width, target + width, step.unit, self.decimal)

    def other_result(self, step: Step, method: Method, *, wrong: bool = False) -> Prose | None:
        """What another method gives, unless it has no result here.

        A `wrong` method's result is left out where it would be accepted, lest a marker take points off.
        """
        try:
            value = method.compute(self.values)
        except NoValue:
            return None
        right = self.values[step.name]
        if wrong and step.kind is Kind.NUMBER:
            width = half_width(self.problem, step, float(right), self.values, self.exam.marking.tolerance)
            if abs(float(value) - float(right)) <= width:
                return None
        return None if wrong and value == right else self.answer(step, value)

    def step_key(self, step: Step, items: tuple[Item, ...]) -> StepKey:
        method, rubric = step.method, step.rubric
        worth = next((item.points for item in items if item.aspect is Aspect.VALUE), 0.0)
        source = method.relation if isinstance(method, Solved | Bracketed) else ""
        source = method.table.title if isinstance(method, Lookup) else source
        caption = self.say(step.label)
        return StepKey(
            label=self.label(step),
            step=step,
            items=items,
            points=sum([item.points for item in items]),
            caption=caption,
            why=self.say(step.why),
            source="" if source == caption.markdown else source,
            lines=working(self.problem, step, self.values, self.decimal),
            answer=self.answer(step, self.values.get(step.name) if step.has_value else None),
            interval=self.interval(step) if items and step.kind is Kind.NUMBER else None,
            criteria=tuple((self.say(each.say), each.points) for item in items for each in item.criteria),
            figures=self.figures(step.figures),
            mistakes=tuple(
                (result, self.say(each.say), each.credit * worth)
                for each in rubric.mistakes
                if (result := self.other_result(step, each.method, wrong=True))
            ),
            also=tuple(
                (result, self.say(each.say))
                for each in rubric.also
                if (result := self.other_result(step, each.method))
            ),
        )
