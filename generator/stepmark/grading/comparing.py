"""The second stage: compares each answer with the key and the student's own work, and gives a verdict."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import Any

from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Value
from stepmark.exam.model import Aspect, Exam, Question
from stepmark.grading.guards import bar, is_filler, repeated_number, shows_work
from stepmark.grading.model import Slip, Verdict
from stepmark.grading.reading import Picked, Reading
from stepmark.grading.recompute import Carried, Route, Target, Work, half_last_place
from stepmark.grading.slips import name_slip
from stepmark.problem.model import Alternative, Kind, Mistake, Step
from stepmark.units.typed import Blank, Number, Unreadable

FAILED = "it could not be marked automatically"
_LEAST_FIGURES = 3
_SOUND = (Verdict.CORRECT, Verdict.FOLLOW_THROUGH)


@dataclass(slots=True)
class Finding:
    """What was made of one step, before any points are awarded."""

    verdict: Verdict
    value: Value | None = None
    target: Target | None = None
    after: tuple[str, ...] = ()  # the slips that it rests on, or the steps whose review it awaits
    mistake: Mistake | None = None
    source: str = ""  # the step in which the mistake was made, or the one whose answer shows or implies it
    share: float = 0.0  # of the points, for a known mistake or an order that is nearly right
    slip: Slip | None = None
    remark: str = ""  # what the verdict alone does not say
    doubt: str = ""

    def credit(self, exam: Exam) -> float:
        """The share of an item's points that it earns."""
        marking = exam.marking
        if self.verdict is Verdict.CORRECT:
            return 1.0
        if self.verdict is Verdict.WRONG_UNIT:
            return marking.wrong_unit * (marking.follow_through if self.after else 1)
        if self.verdict is Verdict.FOLLOW_THROUGH:
            return marking.follow_through
        return marking.implied if self.verdict is Verdict.IMPLIED else self.share


def compare(exam: Exam, question: Question, readings: Mapping[str, Reading]) -> dict[str, Finding]:
    """A finding for each step that the student works, except those that a person judges."""
    comparer = _Comparer(exam, question, readings, blames_blanks=True)
    findings = comparer.run()
    if not comparer.had_choice:
        return findings
    # An answer fits a mistake in its own step and one in a blank step. The student has the benefit of the
    # doubt, and where it makes no difference nothing unseen is assumed.
    direct = _Comparer(exam, question, readings, blames_blanks=False).run()
    return max(direct, findings, key=lambda each: _worth(exam, question, each))


def _worth(exam: Exam, question: Question, findings: Mapping[str, Finding]) -> float:
    """The points that findings earn, with those of the formulas that their values vouch for."""
    total = 0.0
    for item in question.task.items:
        if (found := findings.get(item.step.name)) and (credit := found.credit(exam)):
            whole = item.aspect is Aspect.FORMULA and found.verdict is not Verdict.IMPLIED
            total += item.points * (1 if whole else credit)
    return round(total, 9)


def failure(error: Exception) -> Finding:
    """A fault of the grader's own is a person's to settle, and never the student's."""
    return Finding(Verdict.REVIEW, remark=FAILED, doubt=f"{FAILED} ({type(error).__name__}: {error})")


class _Comparer:
    def __init__(
        self, exam: Exam, question: Question, readings: Mapping[str, Reading], *, blames_blanks: bool
    ) -> None:
        # Which explanation wins where a mistake in a blank step and one in the answered step both fit.
        self.blames_blanks, self.had_choice = blames_blanks, False
        self.task, self.problem, self.readings = question.task, question.task.problem, readings
        worked = frozenset(step.name for step in self.task.steps)
        self.work = Work(self.problem, question.variant.values, worked, exam.marking.tolerance)
        self.findings: dict[str, Finding] = {}
        # Second methods and mistakes in blank steps, as earlier answers have shown them.
        self.known: dict[str, Alternative | Mistake] = {}
        self.charged: set[str] = set()
        # For a right answer, the slips that would have led to it as well.
        self.reached_from: dict[str, tuple[str, ...]] = {}

    @cached_property
    def boxed(self) -> set[str]:
        return {item.step.name for item in self.task.items}

    @cached_property
    def numbers(self) -> dict[str, Number]:
        return {name: read for name, read in self.readings.items() if isinstance(read, Number)}

    @cached_property
    def repeated(self) -> float | None:
        return repeated_number(self.problem, self.work.key, self.numbers)

    def run(self) -> dict[str, Finding]:
        for step in self.task.steps:
            if step.kind is not Kind.JUDGED:
                try:
                    self.findings[step.name] = self.step(step, self.readings.get(step.name))
                except Exception as error:
                    self.findings[step.name] = failure(error)
        if len({number.written for number in self.numbers.values()}) == 1:
            self.hold_luck()
        blank = {name for name, found in self.findings.items() if found.verdict is Verdict.BLANK}
        for step in self.task.steps:
            if isinstance(self.readings.get(step.name), Number) and blank & self.problem.ancestors[step.name]:
                blank -= self.imply(step, self.findings[step.name])
        return self.findings

    def hold_luck(self) -> None:
        for name in self.numbers if is_filler(self.numbers, self.repeated) else ():
            found = self.findings[name]
            if found.verdict is not Verdict.WRONG:
                remark = "the same number is in every box"
                self.findings[name] = Finding(Verdict.REVIEW, found.value, found.target, remark=remark)

    def step(self, step: Step, read: Reading | None) -> Finding:
        if read is None or isinstance(read, Blank):
            return Finding(Verdict.BLANK, target=self.work.from_key(step) if step.has_value else None)
        key = self.work.from_key(step)
        if isinstance(read, Unreadable):
            return Finding(Verdict.REVIEW, target=key, remark=read.reason)
        if read.value is not None and key.accepts(read.value, step.rubric.either_sign):
            found = Finding(Verdict.CORRECT, read.value, key)
        else:
            found = self.other_than_key(step, read, key)
            if found.verdict is Verdict.REVIEW and not found.after:
                return found
            self.learn(step, found)
        self.work.carried[step.name] = self.carry(step, read, found)
        return found

    def other_than_key(self, step: Step, read: Number | Picked, key: Target) -> Finding:
        own, obstacle = key, ""
        try:
            own = self.work.from_own(step, {})
        except NoValue as error:
            obstacle = f"Nothing can be followed through here: {error}."
        found = None if read.value is None else self.match(step, read.value, key, own)
        if isinstance(read, Number) and read.other_unit and not found:
            bare = self.match(step, step.unit.to_si(read.written), key, own)
            if bare and bare.verdict in _SOUND:
                found = replace(bare, verdict=Verdict.WRONG_UNIT)
        if read.alternative is not None and not (found and found.verdict in _SOUND):
            second = self.match(step, read.alternative, key, own)
            if second and (second.verdict in _SOUND or second.share > (found.share if found else 0)):
                return Finding(Verdict.REVIEW, target=own, remark="it can be read in two ways")
        return found or self.unmatched(step, read, key, own, obstacle)

    def targets(self, step: Step, key: Target, own: Target) -> Iterator[Target]:
        """Everything that an answer may match, in order of precedence within each verdict."""
        yield key
        ways: list[Alternative | Mistake] = [*step.rubric.also, *step.rubric.mistakes]
        for way in ways:
            with suppress(NoValue):
                yield self.work.from_key(step, {step.name: way})
        yield own
        # A yes, a no or a letter is no evidence of an unseen mistake: any of them fits one.
        routes = self.work.routes(step, self.known) if step.kind is Kind.NUMBER else [self.known]
        for route in filter(None, routes):
            with suppress(NoValue):
                yield self.work.from_own(step, route)

    def match(self, step: Step, value: Value, key: Target, own: Target) -> Finding | None:
        fits = []
        for target in self.targets(step, key, own):
            if target.accepts(value, step.rubric.either_sign):
                found = self.finding(step, value, target, own)
                if found.verdict in _SOUND and not found.mistake:
                    return found
                fits.append(found)
        earlier = next((found for found in fits if found.verdict in _SOUND), None)
        listed = [found for found in fits if found.verdict is Verdict.MISTAKE and found.source == step.name]
        here = max(listed, key=lambda found: found.share, default=None)
        if earlier and here:
            self.had_choice = True
            earlier.remark = "A mistake in this step would give the same number, and would earn you less."
            return earlier if self.blames_blanks else here
        if earlier or not fits:
            return earlier
        return here if here and fits[0] is listed[0] else fits[0]

    def finding(self, step: Step, value: Value, target: Target, own: Target) -> Finding:
        """The verdict on an answer that matches a target. Each mistake on the way to it is charged once."""
        after = list(target.slips)
        made = {name: way for name, way in target.route.items() if isinstance(way, Mistake)}
        for name in target.slips:
            # A known mistake in a step without points is charged to the first answer that rests on it.
            if (mistake := self.findings[name].mistake) and not self.problem.steps[name].rubric.points:
                made[name] = mistake
        shown = None
        for name, mistake in made.items():
            choices = {c: self.findings[c] for c in mistake.follows if c in self.findings}
            if waiting := tuple(c for c, each in choices.items() if each.verdict is Verdict.REVIEW):
                return Finding(Verdict.REVIEW, value, own, waiting)
            if choices and all(each.value == mistake.follows[c] for c, each in choices.items()):
                after += choices
            elif name in self.charged:
                after.append(name)
            elif name != step.name and name in self.boxed:
                after.append(name)
                shown = (name, mistake)
            else:
                # What is shown beside a mistake is the right way, but its route is kept for later steps.
                right = replace(own, route=target.route)
                return Finding(Verdict.MISTAKE, value, right, (), mistake, name, mistake.credit)
        found = Finding(Verdict.FOLLOW_THROUGH if after else Verdict.CORRECT, value, target)
        found.after = tuple(dict.fromkeys(after))
        if shown:
            found.source, found.mistake = shown
        return found

    def learn(self, step: Step, found: Finding) -> None:
        """Remember what an answer shows of the blank steps before it."""
        route: Route = found.target.route if found.target else {}
        self.known.update({name: way for name, way in route.items() if name != step.name})
        if found.mistake and (found.source != step.name or step.name in self.boxed):
            self.charged.add(found.source)
            earlier = self.findings.get(found.source)
            if earlier and earlier.verdict is Verdict.BLANK:
                earlier.verdict, earlier.source = Verdict.MISTAKE, step.name
                earlier.mistake, earlier.share = found.mistake, found.mistake.credit

    def unmatched(
        self, step: Step, read: Number | Picked, key: Target, own: Target, obstacle: str
    ) -> Finding:
        value = read.value
        if isinstance(read, Number) and value is None:
            value = step.unit.to_si(read.written)
        assert value is not None
        plan = self.work.plan(step, {})
        inputs = [*plan.own, *plan.chain]
        inputs += [n for way in step.rubric.also for n in way.method.uses]
        inputs += [choice for way in step.rubric.mistakes for choice in way.follows]
        waiting = [n for n in inputs if n in self.findings and self.findings[n].verdict is Verdict.REVIEW]
        if waiting:
            return Finding(Verdict.REVIEW, value, own, tuple(dict.fromkeys(waiting)))
        for name in plan.own:
            if (other := self.work.carried[name].other) is not None:
                with suppress(NoValue):
                    if self.work.from_own(step, {}, {name: other}).accepts(value, step.rubric.either_sign):
                        remark = f"it follows from another reading of the answer to {name}"
                        return Finding(Verdict.REVIEW, value, own, (name,), remark=remark)
        found = Finding(Verdict.WRONG, value, own, remark=obstacle)
        if isinstance(read, Number):
            for target in (own,) if own is key else (own, key):
                if named := name_slip(self.problem, step, read, float(value), target, self.work.key):
                    found.slip, found.remark = named
                    break
            if read.value is None:
                found.remark = f"The unit is not one for this quantity. {found.remark}".strip()
        elif step.rubric.partial and (share := _nearness(str(value).split(), str(key.value).split())):
            found.verdict, found.share, found.remark = Verdict.MISTAKE, share, "The order is nearly right."
        return found

    def carry(self, step: Step, read: Number | Picked, found: Finding) -> Carried:
        assert found.target
        sound = found.verdict in _SOUND or found.verdict is Verdict.WRONG_UNIT
        value: Any = found.value
        slips = found.after if sound else (step.name,)
        if isinstance(read, Picked):
            return Carried(value, slips=slips)
        expected = float(found.target.value)
        if step.rubric.either_sign:
            value = -abs(value) if expected < 0 else abs(value)
        carried = Carried(value, _rounding(step, read, found), slips)
        if not sound:
            right = (expected, float(self.work.key[step.name]))
            carried.barred = bar(step, value, read.written, right, self.repeated)
            if not carried.barred:
                carried.other = step.unit.to_si(read.written) if read.other_unit else read.alternative
        return carried

    def imply(self, step: Step, found: Finding) -> set[str]:
        """Credit the blank steps that an answer vouches for, and return their names."""
        read, target = self.readings[step.name], found.target
        diagnosed = found.verdict is Verdict.MISTAKE and found.source != step.name
        if not (found.verdict in _SOUND or diagnosed) or target is None:
            return set()
        assert isinstance(read, Number)
        if not shows_work(self.problem, step, float(target.value)) or read.written == self.repeated:
            return set()
        implied, seen, todo = set(), set(), [step.name]
        while todo:
            name = todo.pop()
            other = target.route[name].method.uses if name in target.route else ()
            for need in (*self.problem.steps[name].needs, *other):
                if need in seen or need not in self.findings:
                    continue
                seen.add(need)
                earlier = self.findings[need]
                if earlier.verdict is Verdict.BLANK:
                    earlier.verdict, earlier.source = Verdict.IMPLIED, step.name
                    implied.add(need)
                if not self.stops_at(need, step, found):
                    todo.append(need)
        return implied

    def stops_at(self, name: str, step: Step, found: Finding) -> bool:
        """Whether an answer was reached from a wrong one, and so says nothing of the steps behind that."""
        if self.findings[name].verdict not in (Verdict.WRONG, Verdict.MISTAKE, Verdict.REVIEW):
            return False
        if name not in self.work.carried:
            return name in self.boxed and self.findings[name].verdict is Verdict.MISTAKE
        if found.verdict is not Verdict.CORRECT:
            return True
        # A right answer that the wrong value would not give shows that the value was only miscopied.
        if step.name not in self.reached_from:
            assert found.value is not None
            self.reached_from[step.name] = ()
            with suppress(NoValue):
                own = self.work.from_own(step, {})
                if own.accepts(found.value, step.rubric.either_sign):
                    self.reached_from[step.name] = own.slips
        return name in self.reached_from[step.name]


def _rounding(step: Step, read: Number, found: Finding) -> float:
    """Half a unit in the last place of an answer, in SI. Fewer than three figures count as three."""
    if read.figures is None or not read.written:
        return 0.0
    scale = step.unit.scale
    if read.other_unit and read.value is not None and found.verdict is not Verdict.WRONG_UNIT:
        scale = 1.0 if step.unit.is_temperature else abs(read.value / read.written)
    return scale * half_last_place(read.written, max(read.figures, _LEAST_FIGURES))


def _nearness(order: list[str], right: list[str]) -> float:
    """The share of pairs that are in the right order, less the share that are not; a guess scores little."""
    pairs = [right.index(first) < right.index(second) for first, second in combinations(order, 2)]
    return max(0.0, 2 * sum(pairs) / len(pairs) - 1)
