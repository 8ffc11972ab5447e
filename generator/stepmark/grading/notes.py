"""Chooses what to say of a verdict, in the paper's own symbols."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import assert_never

from stepmark.exam.model import Exam, Question
from stepmark.grading.causes import Explanation
from stepmark.grading.messages import Argument, Message, Note, listed, note
from stepmark.grading.model import Slip
from stepmark.grading.verdicts import (
    Correct,
    FollowThrough,
    Implied,
    InReview,
    KnownMistake,
    NearlyInOrder,
    Refused,
    Slipped,
    StepVerdict,
    Unanswered,
    Wrong,
    WrongUnit,
)
from stepmark.problem.model import Alternative, Kind, Problem, Step
from stepmark.problem.presenting.wording import Wording
from stepmark.problem.presenting.working import say, shown
from stepmark.problem.solving.methods import Lookup
from stepmark.text import MARK, Fill, Prose, to_readable
from stepmark.units import Unit

_MOST_RIVALS = 2
_ITSELF: dict[Slip | None, Message] = {
    Slip.DOUBLED: Message.TWICE,
    Slip.HALVED: Message.HALF,
    Slip.SIGN: Message.SIGN,
    Slip.UNCONVERTED: Message.IN_SI,
}
_HOW: dict[Slip | None, Message] = {
    Slip.DOUBLED: Message.DOUBLED,
    Slip.HALVED: Message.HALVED,
    Slip.SIGN: Message.WRONG_SIGN,
    Slip.UNCONVERTED: Message.NOT_CONVERTED,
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
            case InReview():
                reason = found.reason or note(Message.RESTS_ON_REVIEW, names=self.names(found.after))
                yield note(Message.IN_REVIEW, reason=reason)
            case Correct():
                yield from self._correct(found)
            case FollowThrough():
                yield from self._followed(found, Message.FOLLOWS)
            case Refused():
                yield from self._followed(found.followed, Message.FOLLOWS_IN_VAIN)
                yield Note(found.reason)
            case Slipped():
                if found.value is None:
                    yield note(Message.SLIP_IN_BLANK, answer=self.name(found.explanation.answers[0]))
                yield from self.slip(step, found.explanation)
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
                    yield from self._followed(found.fitting, Message.FOLLOWS)
            case Wrong():
                yield from found.remarks
                if found.target.wrong_inputs and not found.remarks:
                    yield note(Message.MATCHES_NOTHING, names=self.names(found.target.wrong_inputs))
            case _:
                assert_never(found)

    def _correct(self, found: Correct) -> Iterator[Note]:
        if found.target.inputs:
            ways = found.target.route.values()
            others = [self.quoted(way.say) for way in ways if isinstance(way, Alternative) and way.say]
            yield Note(Message.OTHER_METHOD if others else Message.OWN_VALUES)
            yield from others

    def _followed(self, found: FollowThrough, message: Message) -> Iterator[Note]:
        yield note(message, names=self.names(found.target.wrong_inputs or found.after))
        if found.explanation:
            yield note(Message.CHARGED_ONCE, name=self.name(found.explanation.charged))

    def slip(self, step: Step, explanation: Explanation) -> Iterator[Note]:
        """What the student seems to have done. Of causes that fit equally, all are named or none."""
        cause, rivals = explanation.cause, explanation.rivals
        if cause.mistake:
            if cause.names != explanation.answers[:1]:
                yield note(Message.SEEMS_TO_USE, values=self._took(explanation))
            yield self.quoted(cause.mistake.say)
            if cause.names == (step.name,):
                rivals = tuple(each for each in rivals if each.cause.mistake)
        elif not is_named(explanation):
            yield self._unnamed(explanation)
        elif cause.names == explanation.answers[:1] and cause.slip in _ITSELF:
            yield Note(_ITSELF[cause.slip])
        else:
            yield note(Message.SEEMS_TO_USE, values=self._took(explanation))
        if 0 < len(rivals) <= _MOST_RIVALS:
            yield note(Message.SAME_FROM, causes=listed(map(self._rival, rivals), Message.OR_FROM))

    def _rival(self, explanation: Explanation) -> Argument:
        if explanation.cause.names != explanation.answers[:1]:
            return self._took(explanation)
        if mistake := explanation.cause.mistake:
            return note(Message.THIS_MISTAKE, text=self.say(mistake.say))
        return Note(Message.SLIP_IN_THIS_STEP)

    def _unnamed(self, explanation: Explanation) -> Note:
        """Where the cause is not sure, the value that all the causes lead to still is."""
        name, first = explanation.charged, explanation.answers[0]
        theirs, right = explanation.values[name]
        if name != first:
            return note(Message.SEEMS_TO_USE, values=self._instead(explanation, name))
        if len(explanation.answers) > 1:
            return note(Message.ONE_SLIP, names=self.names(explanation.answers))
        ratio = f"{theirs / right:.3g}".replace(".", "," if self.exam.decimal == "comma" else ".")
        if self.problem.units[name].is_temperature:
            return Note(Message.SOME_SLIP)
        return note(Message.TIMES, ratio=ratio)

    def _instead(self, explanation: Explanation, name: str) -> Note:
        """A number that was not converted is shown in the unit that it was taken to be in."""
        (theirs, right), unit = explanation.values[name], self.problem.units[name]
        bare = explanation.cause.slip is Slip.UNCONVERTED and name in explanation.cause.names
        taken = self.value(theirs, unit.in_si if bare else unit)
        return note(Message.IN_PLACE_OF, name=self.name(name), theirs=taken, right=self.value(right, unit))

    def _took(self, explanation: Explanation) -> Argument:
        cause = explanation.cause
        values = listed(self._instead(explanation, name) for name in cause.names)
        if cause.slip is not Slip.MISREAD_TABLE:
            return note(_HOW[cause.slip], values=values) if cause.slip in _HOW else values
        lookup = self.problem.steps[cause.names[0]].method
        if cause.read_at is None or not isinstance(lookup, Lookup):
            return note(Message.FROM_WRONG_TABLE, values=values)
        places = (
            self.value(at, axis.unit) for at, axis in zip(cause.read_at, lookup.table.axes, strict=True)
        )
        return note(Message.FROM_WRONG_ROW, values=values, place=listed(places))


def is_named(explanation: Explanation) -> bool:
    """Whether few enough causes fit for a note to say which."""
    return bool(explanation.cause.mistake) or len(explanation.rivals) <= _MOST_RIVALS
