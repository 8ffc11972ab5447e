"""Scripts of which a person has yet to read some answers, and scripts that lack a right answer."""

from dataclasses import dataclass
from random import Random

from flawed_classes import open_queries
from marked_papers import bank_sitting
from stepmark.exam.compose import right_answer
from stepmark.exam.model import Aspect
from stepmark.grading import RULING
from stepmark.grading.queries import Asked
from stepmark.problem.model import Kind
from stepmark.simulation.flawed_students import boxes, guess, slipped_scripts

SETTINGS = ("", "boxes: final", "marking: {implied: 0.5, follow_through: 0.5}")
UNREADABLE = "7 or 8"


@dataclass
class Settled:
    """The range that a half-read script was given, and its total once it was read."""

    problem: str
    typed: dict
    hidden: list
    low: float
    high: float
    total: float

    @property
    def inside(self):
        return self.low - 1e-6 <= self.total <= self.high + 1e-6


def right_answers(sitting):
    """The key's values, and its formulas where the paper asks for one."""
    items = sitting.question.task.items
    typed = (item for item in items if item.aspect is not Aspect.JUDGED)
    return {item.name: right_answer(sitting.exam, sitting.question, item) for item in typed}


def flawed_script(sitting, slips, random):
    """All right, or with one slip carried forward; then some boxes are left blank, and some are guessed."""
    right = right_answers(sitting)
    steps = boxes(sitting.question)
    typed = {step.name: right[step.name] for step in steps}
    if slips and random.random() < 0.75:
        typed = dict(random.choice(slips).typed)
    blank, guessed = random.choice((0, 0.3, 0.6)), random.choice((0, 0, 0.2))
    for step in steps:
        if random.random() < blank:
            typed.pop(step.name, None)
        elif step.kind is Kind.NUMBER and random.random() < guessed:
            typed[step.name] = guess(sitting.exam, sitting.question, step, random)[0]
    return typed


def settle(problem, settings, seed, count):
    """Hide one or two boxes of each of `count` scripts, and then show them again."""
    sitting, random = bank_sitting(problem, seed, settings), Random(seed)
    slips = list(slipped_scripts(sitting.exam, sitting.question, random))
    names = [step.name for step in boxes(sitting.question)]
    for _ in range(count if names else 0):
        typed = flawed_script(sitting, slips, random)
        hidden = random.sample(names, min(random.choice((1, 2)), len(names)))
        before = sitting.grade(typed | dict.fromkeys(hidden, UNREADABLE))
        after = sitting.grade(typed)
        # A script that goes to review once it is read is not settled yet.
        if not any(mark.verdict == "review" for mark in after.marks):
            yield Settled(problem, typed, hidden, before.total, before.total + before.pending, after.total)


def falls(problem, settings, seed):
    """Write the right answers one at a time, in a random order, and name each that lowers the total."""
    sitting = bank_sitting(problem, seed, settings)
    right = list(right_answers(sitting).items())
    Random(seed).shuffle(right)
    typed, total = {}, 0
    for name, text in right:
        typed[name] = text
        total, before = sitting.grade(typed).total, total
        if total < before - 1e-9:
            yield name, dict(typed)


def answer_queries(problem, settings, seed, count):
    """Answer every query of each of `count` scripts, one after another and at random."""
    sitting, random = bank_sitting(problem, seed, settings), Random(seed)
    slips = list(slipped_scripts(sitting.exam, sitting.question, random))
    for _ in range(count):
        typed = flawed_script(sitting, slips, random)
        before = after = sitting.grade(typed)
        asked = []
        while queries := open_queries(after):
            name, query = queries[0]
            assert name not in asked, "a query came back after it was answered"
            asked.append(name)
            ticked = [step for step in query.steps if random.random() < 0.6]
            replies = ["yes", "no", *(["shown " + ", ".join(ticked)] if query.steps else [])]
            if query.asked is Asked.WHICH_STEP:
                replies = [f"in {step}" for step in query.steps]
            typed[name + RULING] = f"{random.choice(replies)} #{query.stamp}"
            after = sitting.grade(typed)
        if asked:
            yield Settled(problem, typed, asked, before.total, before.total + before.pending, after.total)
