"""The third stage: turns verdicts, typed formulas and a marker's awards into points."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

from stepmark.exam.compose import right_answer
from stepmark.exam.model import Aspect, Exam, Item, Question
from stepmark.grading.findings import Finding, Findings, failure
from stepmark.grading.formulas.checking import check_formula
from stepmark.grading.labels import RULING
from stepmark.grading.model import Mark, Verdict
from stepmark.grading.notes import Notes, awaits, is_named, sentence
from stepmark.grading.points import earns_formula, lost_steps, value_points
from stepmark.grading.reading import read_points
from stepmark.grading.recompute import Target
from stepmark.problem.model import Kind
from stepmark.problem.solving.methods import Solved
from stepmark.students import Answer
from stepmark.text import Prose, to_readable
from stepmark.units.typed import Blank, Unreadable, is_blank

_UNSEEN = "A person has yet to read this from your script."


@dataclass(frozen=True)
class Awarder:
    """Awards the items of one question, in their order."""

    exam: Exam
    question: Question
    answers: Mapping[str, Answer]
    findings: Findings
    # The equations so far that differ from the key's, as typed, by step.
    wrong_equations: dict[str, str] = field(default_factory=dict)

    @cached_property
    def notes(self) -> Notes:
        return Notes(self.exam, self.question)

    def mark(self, item: Item) -> Mark:
        label = self.question.label(item)
        answer = self.answers.get(label)
        mark = Mark(
            item, label, answer.text if answer else "", self.expected(item), Verdict.BLANK, 0.0, item.points
        )
        if item.aspect is Aspect.VALUE:
            self.value(mark, answer)
        elif item.aspect is Aspect.FORMULA:
            self.formula(mark, answer)
        elif not self.award(mark, label):
            _hold(mark, Verdict.PENDING, "A person has yet to mark this.")
        if mark.verdict is Verdict.REVIEW and self.unseen(mark):
            mark.doubt, mark.sentences = "", ()
            _hold(mark, Verdict.PENDING, _UNSEEN)
        return mark

    def unseen(self, mark: Mark) -> bool:
        """Whether all that a mark waits for is a scanned box: its own, its value's, or earlier steps'."""

        def waits(name: str) -> bool:
            answer = self.answers.get(f"{self.question.number}.{name}")
            return answer is not None and answer.unseen

        return (
            waits(mark.item.name)
            or waits(mark.item.step.name)
            or (bool(mark.after) and all(map(waits, mark.after)))
        )

    def expected(self, item: Item) -> str:
        method = item.step.method
        varies = item.aspect is Aspect.VALUE or (
            isinstance(method, Solved) and (method.limit or method.physical)
        )
        if varies:
            return right_answer(self.exam, self.question, item)
        texts = _formula_texts(self.question.task)
        if item.name not in texts:
            texts[item.name] = right_answer(self.exam, self.question, item)
        return texts[item.name]

    def value(self, mark: Mark, answer: Answer | None) -> None:
        item, task = mark.item, self.question.task
        found = self.findings[item.step.name]
        mark.verdict, mark.points = found.verdict, value_points(self.exam, task, item, self.findings)
        mark.value, mark.mistake, mark.slip, mark.after = found.value, found.mistake, found.slip, found.after
        if target := found.target:
            _compared_with(mark, target)
        if found.verdict is Verdict.CORRECT and not mark.inputs:
            return
        if found.unslipped:
            mark.unexplained = replace(mark, verdict=Verdict.WRONG, points=0.0)
            _compared_with(mark.unexplained, found.unslipped)
            _blame(mark.unexplained, found)
        said = list(self.notes.on(item.step, found))
        if found.verdict is Verdict.REVIEW:
            mark.pending = item.points
            mark.doubt = (answer and answer.doubt) or found.doubt or found.remark
            if found.explanation:
                mark.proposal = " ".join(map(to_readable, self.notes.slip(item.step, found.explanation)))
                ruling = f"enter yes or no as {mark.label}{RULING}, or use the marking page"
                mark.doubt = f"a slip is proposed, which may be chance; {ruling}. {mark.proposal}"
        elif found.verdict is Verdict.MISTAKE:
            _blame(mark, found)
            if found.shown_by:
                mark.as_worked = replace(mark)
                _compared_with(mark.as_worked, found.shown_by)
        if item.carries and mark.points:
            said = self.riding(mark, said)
        _write(mark, said)

    def riding(self, mark: Mark, said: list[Prose]) -> list[Prose]:
        """A slip in a step whose points ride on this answer shows here, and costs only that step's."""
        step, lost = mark.item.step, lost_steps(self.question.task, mark.item, self.findings)
        for found in (self.findings[name] for name in lost if name != step.name):
            if found.explanation and found.value is None and mark.verdict is not Verdict.MISTAKE:
                mark.verdict, said = Verdict.MISTAKE, list(self.notes.slip(step, found.explanation))
                _blame(mark, found)
        if lost:
            said.append(sentence("Only the points for {} are lost.", self.notes.names(lost)))
        return said

    def formula(self, mark: Mark, answer: Answer | None) -> None:
        item, found = mark.item, self.findings[mark.item.step.name]
        numeric = item.step.kind is Kind.NUMBER
        bare = None if numeric else self.answers.get(mark.label.removesuffix(".formula"))
        typed = [each for each in (answer, bare) if each and (each.doubt or not is_blank(each.text))]
        mark.answer = typed[0].text if typed else mark.answer
        earned = earns_formula(found)
        implied_in_part = found.verdict is Verdict.IMPLIED and found.credit(self.exam) < 1
        if numeric and implied_in_part:
            self.implied_or_shown(mark, found, typed)
        elif numeric and earned:
            # An award is still read, so that one out of range is refused whatever the value was.
            self.points(f"{mark.label}.points", item)
            self.earned(mark, found)
        elif self.award(mark, f"{mark.label}.points"):
            return
        elif typed:
            self.typed(mark, typed)
        elif earned:
            self.earned(mark, found)
        elif self.exam.judged == "mark":
            _hold(mark, Verdict.PENDING, "A person has yet to look for the formula in your working.")
        if found.verdict is Verdict.REVIEW and mark.points < item.points:
            _hold(mark, Verdict.REVIEW, awaits("its value is in review"))

    def implied_or_shown(self, mark: Mark, found: Finding, typed: list[Answer]) -> None:
        """The better of the implied share, and what a marker's award or the typed formula earns."""
        shown = replace(mark)
        if not self.award(shown, f"{mark.label}.points") and typed:
            self.typed(shown, typed)
        if shown.points + shown.pending <= mark.possible * found.credit(self.exam):
            self.earned(mark, found)
        elif not self.award(mark, f"{mark.label}.points"):
            self.typed(mark, typed)

    def earned(self, mark: Mark, found: Finding) -> None:
        if found.verdict is Verdict.IMPLIED:
            mark.verdict, mark.points = Verdict.IMPLIED, mark.possible * found.credit(self.exam)
            _write(mark, [sentence("Your {} shows it.", self.notes.name(found.source))])
        else:
            followed = found.verdict is Verdict.FOLLOW_THROUGH or found.method_shown
            mark.verdict = Verdict.FOLLOW_THROUGH if followed else Verdict.CORRECT
            mark.points, mark.note = mark.possible, "Earned by the value."

    def typed(self, mark: Mark, typed: list[Answer]) -> None:
        if doubt := typed[0].doubt or typed[-1].doubt:
            _hold(mark, Verdict.REVIEW, awaits("what was entered for it is in doubt"), doubt)
            return
        if typed[0].text.split() != typed[-1].text.split():
            _hold(
                mark, Verdict.REVIEW, awaits("two different formulas were given"), f"also: {typed[-1].text}"
            )
            return
        try:
            found = Finding(Verdict.CORRECT)
            if mark.answer.strip() != mark.expected:
                own = {name: each.value for name, each in self.findings.items() if each.value is not None}
                above = self.question.task.problem.ancestors[mark.item.step.name]
                slips = {name: text for name, text in self.wrong_equations.items() if name in above}
                found = check_formula(self.exam, self.question, mark.item.step, mark.answer, own, slips)
        except Exception as error:
            found = failure(error)
        if found.verdict is Verdict.REVIEW:
            _hold(mark, Verdict.REVIEW, awaits(found.remark), found.doubt or found.remark)
            return
        mark.verdict, mark.note, mark.mistake = found.verdict, found.remark, found.mistake
        mark.points, mark.after = mark.possible * found.credit(self.exam), found.after
        if found.after:
            _write(mark, [sentence("Worked rightly from your own {}.", self.notes.names(found.after))])
        if mark.item.step.kind is Kind.FORMULA and found.verdict is not Verdict.CORRECT:
            self.wrong_equations[mark.item.step.name] = mark.answer
        if mistake := found.mistake:
            _write(mark, [self.notes.say(mistake.say)])
            picked = {name: self.findings[name].value for name in mistake.follows if name in self.findings}
            if picked and picked == mistake.follows:
                mark.verdict, mark.after = Verdict.FOLLOW_THROUGH, tuple(picked)
                mark.points = mark.possible * self.exam.marking.follow_through

    def points(self, label: str, item: Item) -> float | Blank | Unreadable:
        return read_points(self.answers.get(label), label, item.points, self.exam.decimal)

    def award(self, mark: Mark, label: str) -> bool:
        """Enter a marker's points, if there are any."""
        points = self.points(label, mark.item)
        if isinstance(points, Blank):
            return False
        if isinstance(points, Unreadable):
            answer = self.answers[label]
            doubt = answer.doubt or f"the points '{answer.text[:40]}' cannot be read: {points.reason}"
            _hold(mark, Verdict.REVIEW, awaits("the points awarded are in doubt"), doubt)
        else:
            mark.verdict, mark.points = Verdict.JUDGED, points
        return True


@lru_cache(maxsize=512)
def _formula_texts(_task: object) -> dict[str, str]:
    """A task's expected formulas, filled in as they are met: most are the same on every paper."""
    return {}


def _compared_with(mark: Mark, target: Target) -> None:
    mark.target, mark.inputs = target.value, target.inputs
    if plan := target.plan:
        mark.method, mark.chain = plan.chain.get(mark.item.step.name), plan.chain
        mark.starts = tuple(dict.fromkeys([*plan.own, *(n for n in target.astray if n not in plan.chain)]))
    if isinstance(target.value, float):
        mark.interval = (target.value - target.width, target.value + target.width)


def _blame(mark: Mark, found: Finding) -> None:
    mark.mistake, mark.slip = found.mistake, found.slip
    if explanation := found.explanation:
        mark.mistake, mark.slip = explanation.cause.mistake, explanation.cause.slip
        mark.slip_in = explanation.cause.names if is_named(explanation) else ()


def _write(mark: Mark, sentences: Iterable[Prose]) -> None:
    mark.sentences = tuple(sentences)
    mark.note = " ".join(map(to_readable, mark.sentences))


def _hold(mark: Mark, verdict: Verdict, words: str, doubt: str = "") -> None:
    mark.verdict, mark.points, mark.pending = verdict, 0.0, mark.possible
    mark.note, mark.doubt = words, doubt or mark.doubt
