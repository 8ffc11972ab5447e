"""The formulas that a student typed for one question: their verdicts, and what they say of the numbers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from stepmark.algebra.tree import Value
from stepmark.exam.compose import right_answer
from stepmark.exam.model import Aspect, Exam, Item, Question
from stepmark.grading.formulas.checking import CheckedFormula, check_formula
from stepmark.grading.formulas.own_equations import OwnMethod, methods_from, steps_spelt_out
from stepmark.grading.model import Verdict
from stepmark.grading.reading import Picked, Reading
from stepmark.grading.verdicts import failure
from stepmark.problem.model import Kind
from stepmark.students import Answer
from stepmark.units.typed import Number, is_blank


@dataclass(frozen=True)
class TypedFormulas:
    """Nothing is checked until it is needed, since a right value earns its formula unread."""

    exam: Exam
    question: Question
    answers: Mapping[str, Answer]
    readings: Mapping[str, Reading]
    _checked: dict[str, CheckedFormula] = field(default_factory=dict)

    def given_for(self, item: Item) -> list[Answer]:
        """What was typed for a formula. An equation may also be given under its step's bare name."""
        label = self.question.label(item)
        given = [self.answers.get(label)]
        if item.step.kind is not Kind.NUMBER:
            given.append(self.answers.get(label.removesuffix(".formula")))
        return [each for each in given if each and (each.doubt or not is_blank(each.text))]

    @cached_property
    def _texts(self) -> dict[str, tuple[Item, str]]:
        """By step, the formulas whose text is in no doubt."""
        texts = {}
        for item in self.question.task.items:
            given = self.given_for(item) if item.aspect is Aspect.FORMULA else []
            if given and not any(each.doubt or each.text.split() != given[0].text.split() for each in given):
                texts[item.step.name] = item, given[0].text
        return texts

    @cached_property
    def _values(self) -> dict[str, Value]:
        """The student's answers, which they may have typed in place of symbols."""
        values: dict[str, Value] = {}
        for name, read in self.readings.items():
            if isinstance(read, Number | Picked) and read.value is not None:
                values[name] = read.value
        return values

    def checked(self, name: str) -> CheckedFormula:
        """The verdict on a step's formula, whose text must be in no doubt."""
        if name not in self._checked:
            try:
                self._checked[name] = self._check(name)
            except Exception as error:
                self._checked[name] = CheckedFormula(Verdict.REVIEW, doubt=failure(error).detail, failed=True)
        return self._checked[name]

    def _check(self, name: str) -> CheckedFormula:
        item, text = self._texts[name]
        if text.strip() == right_answer(self.exam, self.question, item):
            return CheckedFormula(Verdict.CORRECT)
        earlier = [each for each in self._texts if each in self.question.task.problem.ancestors[name]]
        wrong = {each: self._texts[each][1] for each in earlier if self._is_wrong_equation(each)}
        return check_formula(self.exam, self.question, item.step, text, self._values, wrong)

    def _is_wrong_equation(self, name: str) -> bool:
        is_equation = self._texts[name][0].step.kind is Kind.FORMULA
        return is_equation and self.checked(name).verdict not in (Verdict.CORRECT, Verdict.REVIEW)

    @cached_property
    def methods(self) -> dict[str, OwnMethod]:
        """By step, how the student's own wrong equations give its number.

        A number's formula that is a known mistake is left out: the rubric says what its value earns.
        """
        wrong = {
            name: text
            for name, (_, text) in self._texts.items()
            if self._is_wrong_equation(name)
            or self.checked(name).verdict in (Verdict.WRONG, Verdict.FOLLOW_THROUGH)
        }
        return methods_from(self.exam, self.question, wrong, self._values)

    @cached_property
    def right(self) -> frozenset[str]:
        """The steps whose formulas were typed rightly."""
        return frozenset(name for name in self._texts if self.checked(name).verdict is Verdict.CORRECT)

    @cached_property
    def spelt_out(self) -> frozenset[str]:
        """The earlier steps that those formulas write out, as `k = (Q/2)*L/(A*dT)` does Q_x = Q/2."""
        found = frozenset[str]()
        for name in self.right:
            item, text = self._texts[name]
            found |= steps_spelt_out(self.exam, self.question, item.step, text, self._values)
        return found
