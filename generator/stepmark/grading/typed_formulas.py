"""The formulas that a student typed for one question: their verdicts, and what they say of the numbers."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from stepmark.algebra.tree import Value
from stepmark.exam.model import Aspect, Exam, Item, Question
from stepmark.grading.expected import expected_text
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
    _methods: dict[tuple[str, ...], dict[str, OwnMethod]] = field(default_factory=dict)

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
        if self._is_the_keys(name):
            return CheckedFormula(Verdict.CORRECT)
        earlier = [each for each in self._texts if each in self.question.task.problem.ancestors[name]]
        wrong = {each: self._texts[each][1] for each in earlier if self._is_wrong_equation(each)}
        return check_formula(self.exam, self.question, item.step, text, self._values, wrong)

    def _is_the_keys(self, name: str) -> bool:
        item, text = self._texts[name]
        return text.strip() == expected_text(self.exam, self.question, item)

    def _is_wrong_equation(self, name: str) -> bool:
        is_equation = self._texts[name][0].step.kind is Kind.FORMULA
        return is_equation and self.checked(name).verdict not in (Verdict.CORRECT, Verdict.REVIEW)

    def methods_for(self, chain: Collection[str]) -> dict[str, OwnMethod]:
        """For the steps of a calculation, how the student's own wrong equations give their numbers.

        A number's formula that is a known mistake is left out: the rubric says what its value earns.
        """
        ancestors, wrong = self.question.task.problem.ancestors, {}
        for name, (item, text) in self._texts.items():
            if item.step.kind is Kind.FORMULA:
                if any(name in ancestors[each] for each in chain) and self._is_wrong_equation(name):
                    wrong[name] = text
            elif name in chain and self.checked(name).verdict in (Verdict.WRONG, Verdict.FOLLOW_THROUGH):
                wrong[name] = text
        if (key := tuple(wrong)) not in self._methods:
            self._methods[key] = methods_from(self.exam, self.question, wrong, self._values)
        return {name: self._methods[key][name] for name in chain if name in self._methods[key]}

    def right_among(self, names: Collection[str]) -> set[str]:
        """The steps whose formulas were typed rightly."""
        return {n for n in self._texts if n in names and self.checked(n).verdict is Verdict.CORRECT}

    def spelt_out_in(self, names: Collection[str]) -> set[str]:
        """The earlier steps that right formulas write out, as `k = (Q/2)*L/(A*dT)` does Q_x = Q/2."""
        found = set[str]()
        for name in self.right_among(names):
            item, text = self._texts[name]
            if not self._is_the_keys(name):
                found |= steps_spelt_out(self.exam, self.question, item.step, text, self._values)
        return found
