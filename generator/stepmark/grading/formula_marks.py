"""Marks the formula items of a question: from the step's value, a marker's award, or what was typed."""

from collections.abc import Mapping
from dataclasses import dataclass

from stepmark.grading.causes import CauseKind
from stepmark.grading.comparing import Compared
from stepmark.grading.credit import credit, earns_formula
from stepmark.grading.formulas.checking import CheckedFormula
from stepmark.grading.messages import Message, Note, note
from stepmark.grading.model import Mark, Verdict, Working
from stepmark.grading.notes import Notes
from stepmark.grading.persons_points import awarded, held, in_review
from stepmark.grading.verdicts import (
    FollowsInWorking,
    FollowThrough,
    Implied,
    InReview,
    Refused,
    SeenInWorking,
    StepVerdict,
    Unentered,
)
from stepmark.problem.model import Kind
from stepmark.students import Answer

_EARNED = (Note(Message.FORMULA_EARNED),)


@dataclass(frozen=True)
class FormulaMarker:
    """Marks one question's formulas."""

    notes: Notes
    answers: Mapping[str, Answer]
    compared: Compared

    def mark(self, mark: Mark) -> Mark:
        """A blank `mark`, filled in."""
        name = mark.item.step.name
        found, typed = self.compared.verdicts[name], self.compared.attempt.formulas.given_for(mark.item)
        if typed:
            mark = mark._replace(answer=typed[0].text)
        mark = self._best_source(mark, found, typed)
        if mark.points >= mark.item.points or self._award(mark):
            return mark
        if isinstance(found, InReview) or name in self.compared.in_review:
            return in_review(mark, Note(Message.VALUE_IN_REVIEW))
        if isinstance(found, Unentered):
            return held(mark, Verdict.PENDING, Note(Message.UNENTERED))
        return mark

    def _award(self, mark: Mark) -> Mark | None:
        label = f"{mark.label}.points"
        return awarded(mark, self.answers.get(label), label, self.notes.exam.decimal)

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
        if isinstance(found, SeenInWorking):
            return mark._replace(verdict=Verdict.IMPLIED, points=mark.possible, notes=(Note(Message.SEEN),))
        followed = isinstance(found, FollowThrough | FollowsInWorking | Refused)
        verdict = Verdict.FOLLOW_THROUGH if followed else Verdict.CORRECT
        return mark._replace(verdict=verdict, points=mark.possible, notes=_EARNED)

    def _checked(self, mark: Mark, typed: list[Answer]) -> Mark:
        if doubt := typed[0].doubt or typed[-1].doubt:
            return in_review(mark, Note(Message.ENTRY_IN_DOUBT), doubt)
        if typed[0].text.split() != typed[-1].text.split():
            return in_review(mark, Note(Message.TWO_FORMULAS), f"also: {typed[-1].text}")
        checked = self.compared.attempt.formulas.checked(mark.item.step.name)
        if checked.verdict is Verdict.REVIEW:
            return in_review(mark, Note(Message.FAILED) if checked.failed else checked.doubt, checked.doubt)
        return self._as_checked(mark, checked)

    def _as_checked(self, mark: Mark, checked: CheckedFormula) -> Mark:
        verdict, after, mistake = checked.verdict, checked.after, checked.mistake
        notes = (Note(checked.message),) if checked.message else ()
        if after:
            notes = (note(Message.FOLLOWS, names=self.notes.names(after)),)
        if mistake:
            notes = (self.notes.quoted(mistake.say),)
            verdicts = self.compared.verdicts
            picked = {name: verdicts[name].value for name in mistake.follows if name in verdicts}
            if picked and picked == mistake.follows:
                verdict, after = Verdict.FOLLOW_THROUGH, tuple(picked)
        shares = {Verdict.CORRECT: 1.0, Verdict.FOLLOW_THROUGH: self.notes.exam.marking.follow_through}
        points = mark.possible * shares.get(verdict, 0.0)
        working = Working(after=after, mistake=mistake)
        cause = ""
        if mistake:
            cause = CauseKind.MISTAKE.of(mark.item.step.name)
        elif checked.message is Message.OTHER_FORMULA:
            cause = CauseKind.FORMULA.of(mark.item.step.name)
        return mark._replace(verdict=verdict, points=points, notes=notes, working=working, cause=cause)
