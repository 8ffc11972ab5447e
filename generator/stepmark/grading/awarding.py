"""The third stage: turns verdicts, typed formulas and a marker's awards into marks."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import assert_never

from stepmark.exam.model import Aspect, Exam, Item, Question
from stepmark.grading.comparing import Compared
from stepmark.grading.expected import expected_text
from stepmark.grading.formula_marks import FormulaMarker
from stepmark.grading.messages import Message, Note
from stepmark.grading.model import Mark, Verdict
from stepmark.grading.notes import Notes
from stepmark.grading.persons_points import awarded, held
from stepmark.grading.query_marks import with_queries
from stepmark.grading.value_marks import value_mark
from stepmark.students import Answer


@dataclass(frozen=True)
class Awarder:
    """Awards the items of one question, in their order."""

    exam: Exam
    question: Question
    answers: Mapping[str, Answer]
    compared: Compared

    @cached_property
    def notes(self) -> Notes:
        return Notes(self.exam, self.question)

    @cached_property
    def _formulas(self) -> FormulaMarker:
        return FormulaMarker(self.notes, self.answers, self.compared)

    def mark(self, item: Item) -> Mark:
        label = self.question.label(item)
        answer = self.answers.get(label)
        text = answer.text if answer else ""
        mark = Mark(
            item, label, text, expected_text(self.exam, self.question, item), Verdict.BLANK, 0.0, item.points
        )
        match item.aspect:
            case Aspect.VALUE:
                mark = value_mark(self.notes, mark, answer, self.compared.verdicts)
                if self.compared.asked:
                    mark = with_queries(self.notes, mark, self.compared, self.answers)
            case Aspect.FORMULA:
                mark = self._formulas.mark(mark)
            case Aspect.JUDGED:
                mark = awarded(mark, answer, label, self.exam.decimal) or held(
                    mark, Verdict.PENDING, Note(Message.UNMARKED)
                )
            case _:
                assert_never(item.aspect)
        if mark.verdict is Verdict.REVIEW and self.unseen(mark):
            return held(mark, Verdict.PENDING, Note(Message.UNSEEN))._replace(doubt="")
        return mark

    def unseen(self, mark: Mark) -> bool:
        """Whether all that a mark waits for is a scanned box: its own, its value's, or earlier steps'."""

        def waits(name: str) -> bool:
            answer = self.answers.get(f"{self.question.number}.{name}")
            return answer is not None and answer.unseen

        if mark.item.step.name in self.compared.in_review:
            return waits(mark.item.name)
        after = mark.working.after
        return waits(mark.item.name) or waits(mark.item.step.name) or (bool(after) and all(map(waits, after)))
