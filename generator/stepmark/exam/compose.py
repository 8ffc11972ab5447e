"""Composes what one question says on the paper and in the key."""

import math
from collections.abc import Iterator
from functools import lru_cache
from string import ascii_uppercase

from stepmark.algebra.functions import NoValue
from stepmark.algebra.plain import to_text
from stepmark.algebra.tree import Value
from stepmark.exam.content import Box, PartContent, QuestionContent, QuestionKey, StepKey
from stepmark.exam.model import Aspect, Exam, Item, Question, Task
from stepmark.exam.tasks import mistake_points
from stepmark.problem.loading.figures import FigureSource
from stepmark.problem.model import Kind, Problem, Step
from stepmark.problem.presenting.drawing import Figure
from stepmark.problem.presenting.plots import blank_axes, figures_for
from stepmark.problem.presenting.substituting import FIGURES
from stepmark.problem.presenting.wording import JUDGED, Wording
from stepmark.problem.presenting.working import (
    Line,
    printer_for,
    say,
    shown,
    stated,
    worked_in_turn,
    working,
)
from stepmark.problem.solving.methods import Bracketed, Lookup, Method, Solved, Stated
from stepmark.problem.solving.tolerance import half_width, miss
from stepmark.text import MARK, Fill, Prose
from stepmark.units import Unit, plain_number, tex_number, tex_quantity

_FORMULA_SPACE = 1.4
_TYPED_FIGURES = 6


def question_content(exam: Exam, question: Question) -> QuestionContent:
    """The question as the student sees it."""
    return _Composer(exam, question).sheet()


def question_key(
    exam: Exam, question: Question, *, brief: bool = False, in_turn: bool = False
) -> QuestionKey:
    """The question's worked solution, with its rubric.

    A `brief` one has the calculations and the mistakes that earn points, and leaves out the reasons, the
    algebra and the model answers that all papers share. Where the steps are to be read `in_turn`, each
    conversion of a unit is shown once.
    """
    return _Composer(exam, question).key(brief, in_turn)


def _typed(number: float, unit: Unit, decimal: str) -> str:
    """To six figures, or to as many more as its box needs; money to the cent."""
    figures, places = unit.digits(number, _TYPED_FIGURES)
    if places is None:
        return plain_number(number, figures or 12, decimal=decimal, zeros=False)
    if unit.is_temperature:
        places = max(places, _TYPED_FIGURES - len(f"{abs(number):.0f}"))
    return plain_number(number, places=places, decimal=decimal, zeros=unit.is_money)


def answer_text(exam: Exam, question: Question, step: Step, value: Value) -> str:
    """A value of a step, as it would be typed into an answer file for this paper."""
    if step.kind is Kind.NUMBER:
        number = _typed(step.unit.from_si(float(value)), step.unit, exam.decimal)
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


def key_accepts(exam: Exam, question: Question, step: Step, value: Value) -> bool:
    """Whether a value is the key's answer to the step, or a number within its interval."""
    values = question.variant.values
    right = values[step.name]
    if step.kind is not Kind.NUMBER:
        return value == right
    width = half_width(question.task.problem, step, float(right), values, exam.marking.tolerance)
    return miss(step, float(value), float(right)) <= width


def accepted_ends(
    exam: Exam, question: Question, step: Step, target: float, *, with_unit: bool = True
) -> tuple[str, str]:
    """The ends of the interval around a right value of the step, as TeX."""
    values = question.variant.values
    width = half_width(question.task.problem, step, target, values, exam.marking.tolerance)
    return interval_ends(target - width, target + width, step.unit, exam.decimal, with_unit=with_unit)


def printed_ends(least: float, most: float, unit: Unit) -> tuple[float, float]:
    """The numbers that `interval_ends` prints, in the unit."""
    low, high = unit.from_si(least), unit.from_si(most)
    if low == high:
        return low, high
    size = 10.0 ** (math.floor(math.log10(max(-low, high))) - FIGURES + 1)
    size = max(0.01, size / 100) if unit.is_temperature else size
    size = min(size, 10.0 ** math.floor(math.log10((high - low) / 10)))
    return math.ceil(low / size - 1e-7) * size, math.floor(high / size + 1e-7) * size


@lru_cache(maxsize=4096)
def interval_ends(
    least: float, most: float, unit: Unit, decimal: str, *, with_unit: bool = True
) -> tuple[str, str]:
    """The ends of an interval in SI as TeX, rounded inwards so that both printed numbers are accepted."""
    low, high = printed_ends(least, most, unit)
    if low == high:
        return (shown(least, unit, decimal).tex,) * 2
    first, last = tex_number(low, decimal=decimal), tex_number(high, decimal=decimal)
    return (tex_quantity(first, unit), tex_quantity(last, unit)) if with_unit else (first, last)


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
    printed.update(*(figure.printed for figure in problem.figures))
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
        printed.update(*(text.printed for text in texts), *(figure.printed for figure in part.figures))
        needed = dict.fromkeys(n for step in steps for n in (*step.method.uses, *step.needs))
        # A pinned value that no printed part uses is still stated, where it would have been looked up.
        needed |= dict.fromkeys(n for n in part.steps if n in task.pinned)
        handed = [
            n
            for n in needed
            if n not in printed
            and (n in task.supplied or (n in problem.givens and not problem.givens[n].hidden))
        ]
        printed.update(handed)
        items = [(step, tuple(item for item in task.items if item.step is step)) for step in steps]
        layout[name] = ([setup for setup in setups if setup], handed, items)
        setups = []
    return layout


@lru_cache(maxsize=4096)
def _is_said_alike(step: Step) -> bool:
    """Whether a step's reason, its criteria and its choice of figures are the same on every paper."""
    texts = (step.why, *(each.say for each in step.rubric.criteria))
    return not any(text.uses for text in texts) and all(each.when is None for each in step.figures)


def _calculation(step: Step, lines: tuple[Line, ...]) -> tuple[Line, ...]:
    """A step's working without its algebra or its interpolation, which the full key shows."""
    if step.kind is Kind.FORMULA:
        return lines[-1:]
    if all(line.role != "numbers" for line in lines):
        return lines
    left_out = ("numbers",) if isinstance(step.method, Lookup) else ("law", "substituted")
    return tuple(line for line in lines if line.role not in left_out)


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

    def title(self, name: str) -> Prose:
        """How a reader knows a step: by its symbol, or else by its caption."""
        step = self.problem.steps[name]
        if step.kind is Kind.NUMBER:
            return _math(step.tex, name)
        return self.say(step.label) if step.label else _word(name.replace("_", " "))

    def sheet(self) -> QuestionContent:
        problem, parts = self.problem, []
        for name, (setups, handed, steps) in _layout(self.task).items():
            part = problem.parts[name]
            boxes = tuple(self.box(step, items) for step, items in steps if items)
            worked = sum(
                step.kind is Kind.NUMBER and not isinstance(step.method, Lookup) for step, _ in steps
            )
            parts.append(
                PartContent(
                    name=name,
                    setup=tuple(map(self.say, setups)),
                    supplied=tuple(map(self.supplied, handed)),
                    ask=self.say(part.ask),
                    figures=self.figures(part.figures),
                    space=min(1.5 + 1.1 * worked, 12) * bool(worked) if part.space is None else part.space,
                    points=sum(box.points for box in boxes),
                    boxes=boxes,
                )
            )
        statement, figures = self.say(problem.statement), self.figures(problem.figures)
        return QuestionContent(
            self.question.number, problem.title, self.task.points, statement, figures, tuple(parts)
        )

    def supplied(self, name: str) -> Prose:
        """A value or an equation that the paper hands to the student, after its label."""
        step, value = self.problem.steps.get(name), self.values.get(name)
        if step is None:
            label = _word(self.problem.givens[name].label) if self.problem.givens[name].label else Prose("")
        else:
            label = self.say(step.label)
        if isinstance(value, float):
            printed = stated(self.problem, name, value, self.decimal)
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

    def key(self, brief: bool, in_turn: bool) -> QuestionKey:
        problem, values, steps = self.problem, self.values, self.task.steps
        if in_turn:
            lines = worked_in_turn(problem, steps, values, self.decimal)
        else:
            lines = {step.name: working(problem, step, values, self.decimal) for step in steps}
        parts = tuple(
            (name, tuple(self.step_key(step, items, lines[step.name], brief) for step, items in boxed))
            for name, (_, _, boxed) in _layout(self.task).items()
        )
        return QuestionKey(() if brief else tuple(self.given()), parts)

    def given(self) -> Iterator[str]:
        used = {name for step in self.task.steps for name in step.method.uses}
        for name in (*self.problem.givens, *self.problem.constants, *self.task.supplied):
            value = self.values.get(name)
            if name in used and isinstance(value, float):
                yield f"{self.problem.tex[name]} = {stated(self.problem, name, value, self.decimal).tex}"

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

    def other_result(self, step: Step, method: Method, *, wrong: bool = False) -> Prose | None:
        """What another method gives, unless it has no result here.

        A `wrong` method's result is left out where it would be accepted, lest a marker take points off.
        """
        try:
            value = method.compute(self.values)
        except NoValue:
            return None
        if wrong and key_accepts(self.exam, self.question, step, value):
            return None
        return self.answer(step, value)

    def step_key(self, step: Step, items: tuple[Item, ...], lines: tuple[Line, ...], brief: bool) -> StepKey:
        method = step.method
        source = method.relation if isinstance(method, Solved | Bracketed) else ""
        source = method.table.title if isinstance(method, Lookup) else source
        caption, value = self.say(step.label), self.values.get(step.name) if step.has_value else None
        shared = brief and _is_said_alike(step)
        key = StepKey(
            label=self.label(step),
            step=step,
            items=items,
            points=sum([item.points for item in items]),
            caption=caption,
            why=self.left_out(step) if shared else self.say(step.why),
            source="" if source == caption.markdown else source,
            lines=_calculation(step, lines) if brief else lines,
            answer=self.answer(step, value),
            figures=() if shared and step.kind is Kind.JUDGED else self.figures(step.figures),
            mistakes=tuple(self.mistakes(step, items, brief)) if step.rubric.mistakes else (),
            also=tuple(self.also(step)) if step.rubric.also else (),
        )
        if brief or not items:
            return key
        return key._replace(
            interval=accepted_ends(self.exam, self.question, step, float(self.values[step.name]))
            if step.kind is Kind.NUMBER
            else None,
            criteria=tuple((self.say(each.say), each.points) for item in items for each in item.criteria),
            carries=tuple(self.title(name) for item in items for name in item.carries),
        )

    def left_out(self, step: Step) -> Prose:
        return _word(self.exam.words["see_full_key"]) if step.kind is Kind.JUDGED else Prose("")

    def mistakes(
        self, step: Step, items: tuple[Item, ...], brief: bool
    ) -> Iterator[tuple[Prose, Prose, float]]:
        box = next((item for item in items if item.aspect is Aspect.VALUE), None)
        for each in step.rubric.mistakes:
            wanted = each.credit or (box and box.carries) or not brief
            if wanted and (result := self.other_result(step, each.method, wrong=True)):
                yield result, self.say(each.say), mistake_points(self.problem, box, each) if box else 0.0

    def also(self, step: Step) -> Iterator[tuple[Prose, Prose]]:
        """Those with no words are the engine's own ways through a system of equations."""
        for each in step.rubric.also:
            if each.say and (result := self.other_result(step, each.method)):
                yield result, self.say(each.say)
