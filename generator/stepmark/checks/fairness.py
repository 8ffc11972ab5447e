"""Counts how the grader treats students who make one slip, and students who guess."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from random import Random

from stepmark.checks.findings import Finding, percent
from stepmark.checks.sample import Sample
from stepmark.exam.model import Aspect, Exam, Question
from stepmark.grading import QuestionMarks, Verdict, grade_question
from stepmark.problem.model import Kind
from stepmark.simulation.flawed_students import Slipped, boxes, guess, slipped_scripts
from stepmark.students import Answer

_VARIANTS = 3
_GUESSES = 40  # of each kind, on each variant
_A_FIFTH = 0.2
BLANK_BOX = "in a blank box"
# Past these, an author is advised.
_LEAST_ONCE, _MOST_LONE, _MOST_GUESSED = 0.8, 0.05, 0.15


@dataclass
class Tally:
    """What became of flawed scripts."""

    # Slips that move two or more answers, by what was done and by outcome: once, review or more.
    slips: Counter[tuple[str, str]] = field(default_factory=Counter)
    overcharged: Counter[str] = field(default_factory=Counter)  # by the value that was wrong
    lone: int = 0  # wrong guesses in the last box, with nothing else written
    lone_paid: int = 0  # of these, those that earn a fifth of the problem
    lone_reviewed: int = 0
    guessed: float = 0.0  # points earned by a guess in every number's box
    possible: float = 0.0

    def share(self, outcome: str, *kinds: str) -> float:
        """Of the slips, or of those of some kinds, the share with an outcome."""
        counts = [(end, n) for (kind, end), n in self.slips.items() if not kinds or kind in kinds]
        return sum(n for end, n in counts if end == outcome) / max(sum(n for _, n in counts), 1)

    def add_slips(self, exam: Exam, question: Question, random: Random) -> None:
        boxed = {step.name for step in boxes(question)}
        for script in slipped_scripts(exam, question, random):
            if len(script.moved) > 1:
                end = outcome(script, _marked(exam, question, script.typed))
                self.slips[BLANK_BOX if script.source in boxed else script.error, end] += 1
                self.overcharged[script.source] += end == "more"

    def add_guesses(self, exam: Exam, question: Question, random: Random, count: int) -> None:
        numbers = [step for step in boxes(question) if step.kind is Kind.NUMBER]
        for _ in range(count if numbers else 0):
            text, wrong = guess(exam, question, numbers[-1], random)
            if wrong:
                marks = _marked(exam, question, {numbers[-1].name: text})
                self.lone += 1
                self.lone_paid += marks.total >= _A_FIFTH * marks.possible
                self.lone_reviewed += any(mark.verdict is Verdict.REVIEW for mark in marks.marks)
            marks = _marked(exam, question, {s.name: guess(exam, question, s, random)[0] for s in numbers})
            self.guessed += marks.total
            self.possible += marks.possible


def _marked(exam: Exam, question: Question, typed: Mapping[str, str]) -> QuestionMarks:
    answers = {f"{question.number}.{name}": Answer(text) for name, text in typed.items()}
    return grade_question(exam, question, answers)


def outcome(script: Slipped, marked: QuestionMarks) -> str:
    """Whether a slip is charged `once`, sent to `review`, or costs `more` than one step."""
    values = [mark for mark in marked.marks if mark.item.aspect is Aspect.VALUE]
    if any(mark.verdict is Verdict.REVIEW for mark in values):
        return "review"
    steps = marked.question.task.problem.steps
    # A box that is left blank may lose its own points.
    faults = [m for m in values if m.verdict in (Verdict.WRONG, Verdict.MISTAKE)]
    if len(faults) > 1:
        return "more"
    for mark in (mark for mark in faults if mark.item.carries):
        points = [steps[name].rubric.points for name in (mark.item.step.name, *mark.item.carries)]
        if 1 - mark.points / mark.possible > max(points) / sum(points) + 1e-9:
            return "more"
    return "once"


def tally(exam: Exam, questions: Iterable[Question], guesses: int, seed: str = "") -> Tally:
    """Mark flawed scripts for each question. The same seed gives the same students."""
    found, random = Tally(), Random(seed)
    for question in questions:
        found.add_slips(exam, question, random)
        found.add_guesses(exam, question, random, guesses)
    return found


def check_fairness(sample: Sample) -> tuple[list[str], list[Finding]]:
    """What an author is told of slips and of guesses, and the advice that follows."""
    found = tally(sample.exam, map(sample.question, sample.distinct[:_VARIANTS]), _GUESSES)
    return list(_facts(found)), [Finding(text, sample.problem.place, advice=True) for text in _advice(found)]


def _facts(found: Tally) -> Iterator[str]:
    if found.slips:
        once, review = percent(found.share("once")), percent(found.share("review"))
        yield f"one slip that moves several answers: {once} are charged once, and {review} go to review"
    if found.lone:
        paid, review = percent(found.lone_paid / found.lone), percent(found.lone_reviewed / found.lone)
        yield f"a lone wrong guess: {paid} earn a fifth of the points, and {review} go to review"
    if found.possible:
        yield f"a guess in every box earns {percent(found.guessed / found.possible)} of the points"


def _advice(found: Tally) -> Iterator[str]:
    if 1 - found.share("more") < _LEAST_ONCE:
        names = ", ".join(name for name, count in found.overcharged.most_common(3) if count)
        yield (
            f"{percent(found.share('more'))} of single slips cost more than one step, most often those in "
            f"{names}; give a box to the first step that uses each, or list the likely mistakes in the rubric"
        )
    if found.lone_paid > _MOST_LONE * found.lone:
        yield (
            f"{percent(found.lone_paid / found.lone)} of lone wrong guesses in the last box earn a fifth "
            "of the points; tighten its tolerance, or give it implies: false"
        )
    if found.guessed > _MOST_GUESSED * found.possible:
        yield (
            f"a guess in every box earns {percent(found.guessed / found.possible)} of the points; "
            "tighten the tolerances, or move points to answers that vary more"
        )
