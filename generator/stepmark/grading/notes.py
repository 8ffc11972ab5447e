"""Says in plain words, and in the paper's symbols, why a step got its verdict."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from stepmark.exam.model import Exam, Question
from stepmark.grading.findings import Explanation, Finding
from stepmark.grading.model import Slip, Verdict
from stepmark.problem.model import Alternative, Kind, Problem, Step
from stepmark.problem.presenting.wording import Wording
from stepmark.problem.presenting.working import say, shown
from stepmark.problem.solving.methods import Lookup
from stepmark.text import MARK, Fill, Prose, to_readable
from stepmark.units import Unit

_MOST_RIVALS = 2
_ITSELF: dict[Slip | None, str] = {
    Slip.DOUBLED: "It is twice the right value.",
    Slip.HALVED: "It is half the right value.",
    Slip.SIGN: "The size is right, but the sign is wrong.",
    Slip.UNCONVERTED: "The number is right in SI, but not in the unit that was asked for.",
}
_HOW: dict[Slip | None, str] = {
    Slip.DOUBLED: " (doubled)",
    Slip.HALVED: " (halved)",
    Slip.SIGN: " (the wrong sign)",
    Slip.UNCONVERTED: " (the unit not converted)",
}


def plain(exam: Exam, question: Question, wording: Wording) -> str:
    """An author's text, with this paper's values in it."""
    variant = question.variant
    return to_readable(say(variant.problem, wording, variant.values, exam.decimal))


def awaits(reason: str) -> str:
    """The note on an answer that cannot be marked with confidence."""
    return f"A person will look at this, because {reason}."


def sentence(template: str, *parts: Prose | str) -> Prose:
    """A template with each {} filled in. A string is put in as text, and never as markup."""
    first, *rest = template.split("{}")
    markdown, fills = first, list[Fill]()
    for part, after in zip(parts, rest, strict=True):
        prose = Prose(MARK, (Fill(part, part, math=False),)) if isinstance(part, str) else part
        markdown += prose.markdown + after
        fills += prose.fills
    return Prose(markdown, tuple(fills))


def _listed(parts: Sequence[Prose], last: str = " and ") -> Prose:
    return sentence(", ".join(["{}"] * (len(parts) - 1)) + last * (len(parts) > 1) + "{}", *parts)


@dataclass(frozen=True)
class Notes:
    """The notes on one question of one script."""

    exam: Exam
    question: Question

    @property
    def problem(self) -> Problem:
        return self.question.task.problem

    def say(self, wording: Wording) -> Prose:
        return say(self.problem, wording, self.question.variant.values, self.exam.decimal)

    def name(self, name: str) -> Prose:
        """A quantity by its symbol, and any other step by the label that the paper gives it."""
        step = self.problem.steps.get(name)
        if step is None or step.kind is Kind.NUMBER:
            return Prose(MARK, (Fill(self.problem.tex[name], name, math=True),))
        label = to_readable(self.say(step.label)).rstrip(":.") or name.replace("_", " ")
        return sentence("answer to “{}”", label)

    def names(self, names: Iterable[str]) -> Prose:
        return _listed([self.name(name) for name in names])

    def value(self, value: float, unit: Unit) -> Prose:
        return Prose(MARK, (shown(value, unit, self.exam.decimal),))

    def on(self, step: Step, found: Finding) -> Iterator[Prose]:
        """The sentences on a step's answer. One that is simply right, wrong or blank needs none."""
        verdict, target = found.verdict, found.target
        if verdict is Verdict.IMPLIED:
            yield sentence("Left blank, but your {} shows it.", self.name(found.source))
        elif verdict is Verdict.REVIEW:
            yield self._awaited(found)
        elif verdict is Verdict.MISTAKE:
            yield from self._fault(step, found)
        elif verdict is not Verdict.BLANK:
            if verdict is Verdict.WRONG_UNIT:
                asked = f"in {step.unit.plain}" if step.unit.plain else "with no unit"
                yield sentence("The number is right {}, but another unit was written.", asked)
            yield from self._worked(found)
        if found.remark and verdict is not Verdict.REVIEW:
            yield sentence("{}", found.remark)
        elif verdict is Verdict.WRONG and target and not found.after and (own := _starts(found)):
            yield sentence("It matches neither the key nor what your own {} would give.", self.names(own))

    def _awaited(self, found: Finding) -> Prose:
        if found.explanation:
            return Prose(awaits("it may come from a single slip"))
        if found.remark:
            return sentence(awaits("{}"), found.remark)
        return sentence(awaits("it depends on your {}, which is in review"), self.names(found.after))

    def _worked(self, found: Finding) -> Iterator[Prose]:
        target = found.target
        if found.after:
            words = "It follows" if found.verdict is Verdict.WRONG else "Worked rightly"
            yield sentence(words + " from your own {}.", self.names(_starts(found) or found.after))
            if found.explanation:
                yield sentence("That slip is charged once, at {}.", self.name(found.explanation.charged))
        elif found.verdict is Verdict.CORRECT and target and target.inputs:
            others = [
                self.say(way.say) for way in target.route.values() if isinstance(way, Alternative) and way.say
            ]
            yield Prose("Right by another method." if others else "Right from your own earlier values.")
            yield from others

    def _fault(self, step: Step, found: Finding) -> Iterator[Prose]:
        if found.value is None:
            yield sentence("Left blank, but your {} shows a slip here.", self.name(found.source))
        if found.explanation:
            yield from self.slip(step, found.explanation)
        elif found.mistake:
            if found.source != step.name:
                yield sentence("This follows from a mistake in {}.", self.name(found.source))
            yield self.say(found.mistake.say)

    def slip(self, step: Step, explanation: Explanation) -> Iterator[Prose]:
        """What the student seems to have done. Of causes that fit equally, all are named or none."""
        cause, rivals = explanation.cause, explanation.rivals
        if cause.mistake:
            if cause.names != explanation.answers[:1]:
                yield sentence("Your working seems to use {}.", self._took(explanation))
            yield self.say(cause.mistake.say)
            rivals = (
                tuple(each for each in rivals if each.cause.mistake)
                if cause.names == (step.name,)
                else rivals
            )
        elif not is_named(explanation):
            yield self._unnamed(explanation)
        elif cause.names == explanation.answers[:1] and cause.slip in _ITSELF:
            yield Prose(_ITSELF[cause.slip])
        else:
            yield sentence("Your working seems to use {}.", self._took(explanation))
        if 0 < len(rivals) <= _MOST_RIVALS:
            causes = [self._rival(each) for each in rivals]
            yield sentence("The same would come from {}.", _listed(causes, "; or from "))

    def _rival(self, explanation: Explanation) -> Prose:
        if explanation.cause.names == explanation.answers[:1]:
            mistake = explanation.cause.mistake
            return (
                sentence("this mistake: “{}”", self.say(mistake.say))
                if mistake
                else Prose("a slip in this step")
            )
        return self._took(explanation)

    def _unnamed(self, explanation: Explanation) -> Prose:
        """Where the cause is not sure, the value that all the causes lead to still is."""
        name, first = explanation.charged, explanation.answers[0]
        theirs, right = explanation.values[name]
        if name != first:
            return sentence("Your working seems to use {}.", self._instead(explanation, name))
        if len(explanation.answers) > 1:
            return sentence(
                "One slip explains your {}, and is charged once.", self.names(explanation.answers)
            )
        ratio = f"{theirs / right:.3g}".replace(".", "," if self.exam.decimal == "comma" else ".")
        if self.problem.units[name].is_temperature:
            return Prose("One slip in the working would give this.")
        return sentence("It is {} times the right value, as one slip in the working would make it.", ratio)

    def _instead(self, explanation: Explanation, name: str) -> Prose:
        """A number that was not converted is shown in the unit that it was taken to be in."""
        (theirs, right), unit = explanation.values[name], self.problem.units[name]
        bare = explanation.cause.slip is Slip.UNCONVERTED and name in explanation.cause.names
        values = (self.value(theirs, unit.in_si if bare else unit), self.value(right, unit))
        return sentence("{} = {} in place of {}", self.name(name), *values)

    def _took(self, explanation: Explanation) -> Prose:
        cause = explanation.cause
        parts = [self._instead(explanation, name) for name in cause.names]
        if cause.slip is not Slip.MISREAD_TABLE:
            return sentence("{}" + _HOW.get(cause.slip, ""), _listed(parts))
        lookup = self.problem.steps[cause.names[0]].method
        if cause.read_at is None or not isinstance(lookup, Lookup):
            return sentence("{}, from the wrong table", _listed(parts))
        places = [
            self.value(at, axis.unit) for at, axis in zip(cause.read_at, lookup.table.axes, strict=True)
        ]
        return sentence("{}, as the table gives at {}", _listed(parts), _listed(places))


def is_named(explanation: Explanation) -> bool:
    """Whether few enough causes fit for a note to say which."""
    return bool(explanation.cause.mistake) or len(explanation.rivals) <= _MOST_RIVALS


def _starts(found: Finding) -> tuple[str, ...]:
    return found.target.astray if found.target else ()
