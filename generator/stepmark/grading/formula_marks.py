"""Marks the formula items of a question: from the step's value, a marker's award, or what was typed."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from stepmark.grading.credit import credit, earns_formula
from stepmark.grading.formulas.checking import CheckedFormula, check_formula
from stepmark.grading.messages import Message, Note, note
from stepmark.grading.model import Mark, Verdict, Working
from stepmark.grading.notes import Notes
from stepmark.grading.persons_points import awarded, held, in_review
from stepmark.grading.verdicts import (
    FollowThrough,
    Implied,
    InReview,
    Refused,
    StepVerdict,
    Verdicts,
    failure,
)
from stepmark.problem.model import Kind, Step
from stepmark.students import Answer
from stepmark.units.typed import is_blank

_EARNED = (Note(Message.FORMULA_EARNED),)


@dataclass(frozen=True)
class FormulaMarker:
    """Marks one question's formulas. They must come in order, since one may follow from an earlier one."""

    notes: Notes
    answers: Mapping[str, Answer]
    verdicts: Verdicts
    # The equations so far that differ from the key's, as typed, by step.
    wrong_equations: dict[str, str] = field(default_factory=dict)

    def mark(self, mark: Mark) -> Mark:
        found, typed = self.verdicts[mark.item.step.name], self._typed(mark)
        if typed:
            mark = mark._replace(answer=typed[0].text)
        mark = self._best_source(mark, found, typed)
        awaits_value = isinstance(found, InReview) and mark.verdict is not Verdict.JUDGED
        if awaits_value and mark.points < mark.item.points and not self._is_awarded(mark):
            return in_review(mark, Note(Message.VALUE_IN_REVIEW))
        return mark

    def _typed(self, mark: Mark) -> list[Answer]:
        """What was typed for a formula. An equation may also be given under its step's bare name."""
        given = [self.answers.get(mark.label)]
        if mark.item.step.kind is not Kind.NUMBER:
            given.append(self.answers.get(mark.label.removesuffix(".formula")))
        return [each for each in given if each and (each.doubt or not is_blank(each.text))]

    def _award(self, mark: Mark) -> Mark | None:
        label = f"{mark.label}.points"
        return awarded(mark, self.answers.get(label), label, self.notes.exam.decimal)

    def _is_awarded(self, mark: Mark) -> bool:
        return self._award(mark) is not None

    def _best_source(self, mark: Mark, found: StepVerdict, typed: list[Answer]) -> Mark:
        exam = self.notes.exam
        # An award is always read, so that one out of range is refused whatever the value was.
        award = self._award(mark)
        if mark.item.step.kind is Kind.NUMBER and earns_formula(found):
            earned = self._earned(mark, found)
            if not isinstance(found, Implied) or credit(exam, found) == 1:
                return earned
            # An implied step may earn only a share, which a formula that is shown can better.
            shown = award or (self._checked(mark, typed) if typed else mark)
            return earned if shown.points + shown.pending <= earned.points else shown
        if award:
            return award
        if typed:
            return self._checked(mark, typed)
        if earns_formula(found):
            return self._earned(mark, found)
        if exam.judged == "mark":
            return held(mark, Verdict.PENDING, Note(Message.FORMULA_UNSEEN))
        return mark

    def _earned(self, mark: Mark, found: StepVerdict) -> Mark:
        if isinstance(found, Implied):
            said = note(Message.FORMULA_IMPLIED, answer=self.notes.name(found.shown_by))
            points = mark.possible * credit(self.notes.exam, found)
            return mark._replace(verdict=Verdict.IMPLIED, points=points, notes=(said,))
        verdict = Verdict.FOLLOW_THROUGH if isinstance(found, FollowThrough | Refused) else Verdict.CORRECT
        return mark._replace(verdict=verdict, points=mark.possible, notes=_EARNED)

    def _checked(self, mark: Mark, typed: list[Answer]) -> Mark:
        if doubt := typed[0].doubt or typed[-1].doubt:
            return in_review(mark, Note(Message.ENTRY_IN_DOUBT), doubt)
        if typed[0].text.split() != typed[-1].text.split():
            return in_review(mark, Note(Message.TWO_FORMULAS), f"also: {typed[-1].text}")
        step = mark.item.step
        try:
            checked = CheckedFormula(Verdict.CORRECT)
            if mark.answer.strip() != mark.expected:
                checked = self._check(step, mark.answer)
        except Exception as error:
            return in_review(mark, Note(Message.FAILED), failure(error).detail)
        if checked.verdict is Verdict.REVIEW:
            return in_review(mark, checked.doubt, checked.doubt)
        if step.kind is Kind.FORMULA and checked.verdict is not Verdict.CORRECT:
            self.wrong_equations[step.name] = mark.answer
        return self._as_checked(mark, checked)

    def _check(self, step: Step, text: str) -> CheckedFormula:
        exam, question = self.notes.exam, self.notes.question
        own = {name: each.value for name, each in self.verdicts.items() if each.value is not None}
        earlier = question.task.problem.ancestors[step.name]
        wrong = {name: typed for name, typed in self.wrong_equations.items() if name in earlier}
        return check_formula(exam, question, step, text, own, wrong)

    def _as_checked(self, mark: Mark, checked: CheckedFormula) -> Mark:
        verdict, after, mistake = checked.verdict, checked.after, checked.mistake
        notes = (Note(checked.message),) if checked.message else ()
        if after:
            notes = (note(Message.FOLLOWS, names=self.notes.names(after)),)
        if mistake:
            notes = (self.notes.quoted(mistake.say),)
            picked = {name: self.verdicts[name].value for name in mistake.follows if name in self.verdicts}
            if picked and picked == mistake.follows:
                verdict, after = Verdict.FOLLOW_THROUGH, tuple(picked)
        shares = {Verdict.CORRECT: 1.0, Verdict.FOLLOW_THROUGH: self.notes.exam.marking.follow_through}
        points = mark.possible * shares.get(verdict, 0.0)
        working = Working(after=after, mistake=mistake)
        return mark._replace(verdict=verdict, points=points, notes=notes, working=working)
