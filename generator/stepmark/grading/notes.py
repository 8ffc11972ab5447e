"""Chooses what to say of a verdict, in the paper's own symbols."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import assert_never

from stepmark.exam.model import Exam, Question
from stepmark.grading.causes import Explanation, InOtherBox, Misplacement
from stepmark.grading.formulas.own_equations import OwnMethod
from stepmark.grading.messages import Argument, Message, Note, listed, note
from stepmark.grading.model import Slip
from stepmark.grading.verdicts import (
    Assumed,
    Correct,
    FollowsInWorking,
    FollowThrough,
    Implied,
    InReview,
    KnownMistake,
    Misplaced,
    NearlyInOrder,
    Refused,
    SeenInWorking,
    Slipped,
    StepVerdict,
    Unanswered,
    Unentered,
    Withheld,
    Wrong,
    WrongUnit,
)
from stepmark.problem.model import Alternative, Kind, Problem, Step
from stepmark.problem.presenting.wording import Wording
from stepmark.problem.presenting.working import say, shown
from stepmark.problem.solving.methods import Lookup
from stepmark.text import MARK, Fill, Prose, to_readable
from stepmark.units import Unit, plain_number, round_figures, tex_number

_MOST_POSSIBILITIES = 2
_RATIOS = {2.0: Message.TWICE, 0.5: Message.HALF, -1.0: Message.SIGN}
_HOW: dict[Slip | None, Message] = {
    Slip.DOUBLED: Message.DOUBLED,
    Slip.HALVED: Message.HALVED,
    Slip.SIGN: Message.WRONG_SIGN,
    Slip.UNCONVERTED: Message.NOT_CONVERTED,
    Slip.DIGITS_EXCHANGED: Message.DIGITS_EXCHANGED,
}


@dataclass(frozen=True)
class Notes:
    """The notes on one question of one script."""

    exam: Exam
    question: Question

    @property
    def problem(self) -> Problem:
        return self.question.task.problem

    def say(self, wording: Wording) -> Prose:
        """An author's text, with this paper's values in it."""
        return say(self.problem, wording, self.question.variant.values, self.exam.decimal)

    def quoted(self, wording: Wording) -> Note:
        return note(Message.QUOTED, text=self.say(wording))

    def name(self, name: str) -> Argument:
        """A quantity by its symbol, and any other step by the label that the paper gives it."""
        step = self.problem.steps.get(name)
        if step is None or step.kind is Kind.NUMBER:
            return Prose(MARK, (Fill(self.problem.tex[name], name, math=True),))
        label = to_readable(self.say(step.label)).rstrip(":.") or name.replace("_", " ")
        return note(Message.ANSWER_TO, label=label)

    def names(self, names: Iterable[str]) -> Argument:
        return listed(map(self.name, names))

    def value(self, value: float, unit: Unit) -> Prose:
        return Prose(MARK, (shown(value, unit, self.exam.decimal),))

    def on(self, step: Step, found: StepVerdict) -> Iterator[Note]:
        """The sentences on a step's answer. One that is simply right, wrong or blank needs none."""
        match found:
            case Unanswered():
                pass
            case Implied():
                yield note(Message.IMPLIED, answer=self.name(found.shown_by))
            case SeenInWorking():
                yield Note(Message.SEEN)
            case Unentered():
                yield Note(Message.UNENTERED)
            case InReview():
                reason = found.reason or note(Message.RESTS_ON_REVIEW, names=self.names(found.after))
                yield note(Message.IN_REVIEW, reason=reason)
            case Correct():
                yield from self._correct(found)
            case FollowThrough():
                yield self._followed(found, Message.FOLLOWS)
            case FollowsInWorking():
                yield note(Message.FOLLOWS_IN_WORKING, names=self.names(found.after))
            case Refused():
                yield self._followed(found.followed, Message.FOLLOWS_IN_VAIN)
                yield Note(found.reason)
            case Slipped():
                if found.value is None:
                    yield note(Message.SLIP_IN_BLANK, answer=self.name(found.explanation.answers[0]))
                yield from self.slip(found.explanation)
            case KnownMistake():
                if found.made_in != step.name:
                    yield note(Message.FROM_MISTAKE, name=self.name(found.made_in))
                yield self.quoted(found.mistake.say)
            case NearlyInOrder():
                yield Note(Message.NEARLY_IN_ORDER)
            case WrongUnit():
                unit = step.unit.plain
                yield note(Message.OTHER_UNIT, unit=unit) if unit else Note(Message.NEEDLESS_UNIT)
                if isinstance(found.fitting, FollowThrough):
                    yield self._followed(found.fitting, Message.FOLLOWS)
            case Misplaced():
                yield self._misplaced(step, found.how)
                if found.charged_at:
                    yield note(Message.CHARGED_ONCE, name=self.name(found.charged_at))
            case Assumed():
                yield Note(Message.ASSUMED)
            case Withheld():
                yield Note(found.reason)
            case Wrong():
                yield from found.remarks
                if found.target.wrong_inputs and not found.remarks:
                    yield note(Message.MATCHES_NOTHING, names=self.names(found.target.wrong_inputs))
            case _:
                assert_never(found)

    def _correct(self, found: Correct) -> Iterator[Note]:
        if found.target.rounded:
            yield Note(Message.ROUNDED)
        elif found.target.inputs:
            ways = found.target.route.values()
            others = [self.quoted(way.say) for way in ways if isinstance(way, Alternative) and way.say]
            yield Note(Message.OTHER_METHOD if others else Message.OWN_VALUES)
            yield from others

    def _followed(self, found: FollowThrough, message: Message) -> Note:
        if slip := found.explanation:
            if slip.unshown and slip.charged == slip.answers[0]:
                return note(message, names=self.name(slip.charged))  # It may have been assumed, and no slip.
            holders = (item.step.name for item in self.question.task.items if slip.charged in item.carries)
            return note(Message.FOLLOWS_SLIP, name=self.name(next(holders, slip.charged)))
        typed = [way for way in found.target.route.values() if isinstance(way, OwnMethod)]
        if equations := dict.fromkeys(name for way in typed for name in way.equations):
            return note(message, names=listed(map(self._equation, equations)))
        return note(message, names=self.names(found.target.wrong_inputs or found.after))

    def _equation(self, name: str) -> Argument:
        if self.problem.steps[name].kind is Kind.NUMBER:
            return note(Message.FORMULA_FOR, name=self.name(name))
        return self.name(name)

    def _misplaced(self, step: Step, how: Misplacement) -> Note:
        if isinstance(how, InOtherBox):
            return note(Message.IN_OTHER_BOX, other=self.name(how.other))
        if not step.unit.plain:
            return Note(Message.AS_PER_CENT)
        if how.unit == "1":
            return note(Message.AS_FRACTION, unit=step.unit.plain)
        if how.unit:
            return note(Message.IN_NAMED_UNIT, theirs=how.unit, unit=step.unit.plain)
        return note(Message.IN_SOME_UNIT, unit=step.unit.plain)

    def slip(self, explanation: Explanation) -> Iterator[Note]:
        """The cause of a slip where it is known. Otherwise, only what the student's numbers show."""
        cause, first = explanation.cause, explanation.answers[0]
        known = [each.mistake for each in (cause, *explanation.rivals) if each.mistake]
        if not explanation.named:
            yield self._what_differs(explanation)
        elif cause.mistake:
            if cause.names != (first,):
                yield note(Message.SEEMS_TO_USE, values=self._took(explanation))
            yield self.quoted(known.pop(0).say)
        elif cause.formula:
            change = Message.SOME_CHANGE if explanation.rivals else cause.formula.change
            yield note(Message.LIKELY_FORMULA, change=Note(change), name=self.name(cause.names[0]))
        elif cause.names == (first,) and cause.slip is not Slip.MISREAD_TABLE:
            yield self._against_right_method(explanation)
        else:
            yield note(Message.SEEMS_TO_USE, values=self._took(explanation))
        if not explanation.named and any(
            each.names == (first,) and each.slip is Slip.UNCONVERTED for each in (cause, *explanation.rivals)
        ):
            yield note(Message.MAY_BE_IN_SI, unit=self.problem.units[first].plain)
        for mistake in known[:_MOST_POSSIBILITIES]:
            yield note(Message.MAY_BE_MISTAKE, text=self.say(mistake.say))

    def proposal(self, explanation: Explanation) -> Iterator[Note]:
        """What a marker is to look for: the very slip that a yes would charge."""
        yield Note(Message.ASK_SLIP)
        yield from self.slip(replace(explanation, named=True, rivals=()))
        if explanation.cause.names == explanation.answers[:1]:
            yield Note(Message.REST_IS_RIGHT)

    def _what_differs(self, explanation: Explanation) -> Note:
        first, name = explanation.answers[0], explanation.agreeing_value
        if name != first:
            values = self._instead(explanation, name)
            return note(Message.AGREES, answers=self.names(explanation.answers), values=values)
        if explanation.cause.slip is not Slip.MISCOPIED:
            return self._against_right_method(explanation)
        if explanation.unshown:
            value = self.value(explanation.values[first][0], self.problem.units[first])
            return note(Message.LATER_AGREE, name=self.name(first), value=value)
        return note(Message.ONE_SLIP, names=self.names(explanation.answers))

    def _against_right_method(self, explanation: Explanation) -> Note:
        first = explanation.answers[0]
        (theirs, right), answer = explanation.values[first], self.name(first)
        if self.problem.units[first].is_temperature or not right:
            return note(Message.SOME_SLIP, answer=answer)
        ratio = round_figures(theirs / right, 3)
        if ratio in _RATIOS:
            return note(_RATIOS[ratio], answer=answer)
        return note(Message.TIMES, answer=answer, ratio=self._bare(ratio))

    def _bare(self, number: float) -> Prose:
        decimal = self.exam.decimal
        fill = Fill(tex_number(number, decimal=decimal), plain_number(number, decimal=decimal), math=True)
        return Prose(MARK, (fill,))

    def _instead(self, explanation: Explanation, name: str) -> Note:
        """A number that was not converted is shown in the unit that it was taken to be in."""
        (theirs, right), unit, cause = explanation.values[name], self.problem.units[name], explanation.cause
        bare = explanation.named and cause.slip is Slip.UNCONVERTED and name in cause.names
        taken = self.value(theirs, unit.in_si if bare else unit)
        return note(Message.IN_PLACE_OF, name=self.name(name), theirs=taken, right=self.value(right, unit))

    def _took(self, explanation: Explanation) -> Argument:
        cause = explanation.cause
        values = listed(self._instead(explanation, name) for name in cause.names)
        if explanation.rivals and not cause.mistake:
            return values
        if cause.slip is not Slip.MISREAD_TABLE:
            return note(_HOW[cause.slip], values=values) if cause.slip in _HOW else values
        lookup = self.problem.steps[cause.names[0]].method
        if cause.read_at is None or not isinstance(lookup, Lookup):
            return note(Message.FROM_WRONG_TABLE, values=values)
        places = (
            self.value(at, axis.unit) for at, axis in zip(cause.read_at, lookup.table.axes, strict=True)
        )
        return note(Message.FROM_WRONG_ROW, values=values, place=listed(places))
