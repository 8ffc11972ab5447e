"""The third stage: turns verdicts, typed formulas and a marker's awards into points."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from stepmark.exam.compose import right_answer
from stepmark.exam.model import Aspect, Exam, Item, Question
from stepmark.grading.comparing import Finding, failure
from stepmark.grading.formulas.checking import check_formula
from stepmark.grading.model import Mark, Verdict
from stepmark.grading.notes import awaits, note, plain
from stepmark.grading.reading import read_points
from stepmark.problem.model import Kind
from stepmark.problem.solving.methods import Solved
from stepmark.students import Answer
from stepmark.units.typed import Blank, Unreadable, is_blank


@dataclass(frozen=True)
class Awarder:
    """Awards the items of one question."""

    exam: Exam
    question: Question
    answers: Mapping[str, Answer]
    findings: Mapping[str, Finding]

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
        return mark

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
        item = mark.item
        found = self.findings[item.step.name]
        mark.verdict, mark.points = found.verdict, item.points * found.credit(self.exam)
        mark.value, mark.mistake, mark.slip, mark.after = found.value, found.mistake, found.slip, found.after
        if target := found.target:
            mark.target, mark.inputs, mark.method = target.value, target.inputs, target.method
            if isinstance(target.value, float):
                mark.interval = (target.value - target.width, target.value + target.width)
        mark.note = note(self.exam, self.question, item.step, found)
        if found.verdict is Verdict.REVIEW:
            mark.pending = item.points
            mark.doubt = (answer and answer.doubt) or found.doubt or found.remark
        elif lost := [name for name in found.after if name in item.carries]:
            # A slip shown in an unboxed step costs that step's part of the points that ride on this answer.
            steps = self.question.task.problem.steps
            whole = sum(steps[name].rubric.points for name in (item.step.name, *item.carries))
            cost = sum(steps[name].rubric.points * (1 - self.findings[name].share) for name in lost)
            mark.points *= 1 - cost / whole
            mark.note += f" The points for {', '.join(lost)} are not earned."

    def formula(self, mark: Mark, answer: Answer | None) -> None:
        item, found = mark.item, self.findings[mark.item.step.name]
        numeric = item.step.kind is Kind.NUMBER
        bare = None if numeric else self.answers.get(mark.label.removesuffix(".formula"))
        typed = [each for each in (answer, bare) if each and (each.doubt or not is_blank(each.text))]
        mark.answer = typed[0].text if typed else mark.answer
        credit = found.credit(self.exam)
        if numeric and credit:
            # An award is still read, so that one out of range is refused whatever the value was.
            self.points(f"{mark.label}.points", item)
            self.earned(mark, found, credit)
        elif self.award(mark, f"{mark.label}.points"):
            return
        elif typed:
            self.typed(mark, typed)
        elif credit:
            self.earned(mark, found, credit)
        elif self.exam.judged == "mark":
            _hold(mark, Verdict.PENDING, "A person has yet to look for the formula in your working.")
        if found.verdict is Verdict.REVIEW and mark.points < item.points:
            _hold(mark, Verdict.REVIEW, awaits(f"the value of {item.step.name} is in review"))

    def earned(self, mark: Mark, found: Finding, credit: float) -> None:
        if found.verdict is Verdict.IMPLIED:
            mark.verdict, mark.points = Verdict.IMPLIED, mark.possible * credit
            mark.note = f"Your answer to {found.source} shows it."
        else:
            mark.verdict = Verdict.CORRECT if found.verdict is Verdict.WRONG_UNIT else found.verdict
            mark.points, mark.note = mark.possible, "Earned by the value."

    def typed(self, mark: Mark, typed: list[Answer]) -> None:
        if doubt := typed[0].doubt or typed[-1].doubt:
            _hold(mark, Verdict.REVIEW, awaits("the answer file leaves it in doubt"), doubt)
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
                found = check_formula(self.exam, self.question, mark.item.step, mark.answer, own)
        except Exception as error:
            found = failure(error)
        if found.verdict is Verdict.REVIEW:
            _hold(mark, Verdict.REVIEW, awaits(found.remark), found.doubt or found.remark)
            return
        mark.verdict, mark.note, mark.mistake = found.verdict, found.remark, found.mistake
        mark.points = mark.possible * found.credit(self.exam)
        if mistake := found.mistake:
            mark.note = plain(self.exam, self.question, mistake.say)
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
            _hold(mark, Verdict.REVIEW, awaits("the points awarded cannot be read"), doubt)
        else:
            mark.verdict, mark.points = Verdict.JUDGED, points
        return True


@lru_cache(maxsize=512)
def _formula_texts(_task: object) -> dict[str, str]:
    """A task's expected formulas, filled in as they are met: most are the same on every paper."""
    return {}


def _hold(mark: Mark, verdict: Verdict, words: str, doubt: str = "") -> None:
    mark.verdict, mark.points, mark.pending = verdict, 0.0, mark.possible
    mark.note, mark.doubt = words, doubt or mark.doubt
