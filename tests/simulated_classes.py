"""Simulated classes for the class report. Run it to measure how often the report flags and finds copying."""

import argparse
import math
import random
from collections import Counter
from dataclasses import replace

from stepmark.algebra.functions import NoValue
from stepmark.exam.compose import answer_text
from stepmark.exam.deal import deal
from stepmark.exam.load import load_exam
from stepmark.exam.model import Aspect
from stepmark.grading import grade_question, grade_script
from stepmark.problem.loading.values import rounded
from stepmark.problem.model import Kind
from stepmark.reports.by_problem import by_problem
from stepmark.reports.keys import key_doubts
from stepmark.reports.lookalikes import lookalikes
from stepmark.students import Answer, Script, Student


def students(count):
    return [Student(f"s{n:04}", f"Sample Student {n}") for n in range(count)]


def _slip(rng, step, value):
    """An error of arithmetic, of a factor, of sign or of a power of ten, or a guess at a round number."""
    shown, kind = step.unit.from_si(value), rng.random()
    if kind < 0.2:
        return rounded(step.unit.to_si(shown * rng.lognormvariate(0, 0.7)), step.unit, rng.choice([1, 2]))
    if step.unit.is_temperature:
        return value + rng.gauss(0, rng.choice([2, 10, 30]))
    if kind < 0.5:
        return value * rng.choice([2, 0.5, 4, 0.25, math.pi, 1 / math.pi, 10, 0.1, 1000, 0.001, -1])
    return value * rng.lognormvariate(0, rng.choice([0.08, 0.3, 0.7]))


def work(rng, question, error_rate, figures=3):
    """A student's values. Each is rounded, and each error is carried forward."""
    known, found = dict(question.variant.values), {}
    drawn = [given for given in question.task.problem.givens.values() if given.unit and given.choices]
    if drawn and rng.random() < error_rate / 2:
        # The hardest honest case: a misread given makes the whole solution right for another paper.
        misread = rng.choice(drawn)
        known[misread.name] = rng.choice(misread.choices)
    guessing = rng.random() < error_rate / 4
    for step in (step for step in question.task.steps if step.has_value):
        errs = guessing or rng.random() < error_rate
        mistaken = errs and step.rubric.mistakes and rng.random() < 0.5
        method = rng.choice(step.rubric.mistakes).method if mistaken else step.method
        try:
            value = method.compute(question.variant.values if guessing else known)
        except NoValue:
            value, errs, mistaken = question.variant.values[step.name], True, False
        if step.kind is Kind.NUMBER:
            value = _slip(rng, step, value) if errs and not mistaken else value
            value = rounded(value, step.unit, figures, 0.1 if step.unit.is_temperature else None)
        elif errs and step.kind is Kind.DECISION:
            value = not value
        elif errs and step.kind is Kind.CHOICE:
            value = rng.choice(list(step.options))
        known[step.name] = found[step.name] = value
    return found


def honest_answers(rng, exam, paper, error_rate):
    """Answers by label. Some students give final answers alone, and some stop early."""
    answers, figures = {}, rng.choice([3, 3, 4])
    for question in paper.questions:
        values, items = work(rng, question, error_rate, figures), question.task.items
        finals_only = rng.random() < error_rate
        if rng.random() < error_rate / 2:
            items = items[: rng.randrange(len(items))]
        for item in items:
            step = item.step
            if item.aspect is Aspect.JUDGED:
                met = sum(each.points for each in item.criteria if rng.random() >= 2 * error_rate)
                answers[question.label(item)] = Answer(f"{met:g}")
            elif item.aspect is Aspect.VALUE and (
                not finals_only or step.name in question.task.problem.parts[step.part].answers
            ):
                answers[question.label(item)] = Answer(answer_text(exam, question, step, values[step.name]))
    return answers


def honest_class(exam, size, seed, versions=0):
    """A record and its marks. A student errs at 15 % of the steps on average, and the weakest at half."""
    rng = random.Random(seed)
    record = deal(exam, students=students(size), versions=versions, seed=str(seed))
    scripts = []
    for paper in record.papers:
        answers = honest_answers(rng, exam, paper, rng.betavariate(1.5, 8.5))
        scripts.append(grade_script(exam, paper, Script(paper.student, answers)))
    return record, scripts


def with_copy(exam, script, source, index):
    """A script in which one problem's answers are replaced by all that another student wrote for it."""
    question = script.questions[index].question
    answers = {question.label(m.item): Answer(m.answer) for m in source.questions[index].marks if m.answer}
    questions = list(script.questions)
    questions[index] = grade_question(exam, question, answers)
    return replace(script, questions=tuple(questions))


def flagged(record, scripts):
    """The ids of the students flagged, each with the ids of those whose paper they fit."""
    found = lookalikes(record, scripts, by_problem(record.exam, scripts))
    return {each.script.student.id: {s.id for src in each.sources for s in src.sitters} for each in found}


def numbers(marked):
    return [m for m in marked.marks if m.item.aspect is Aspect.VALUE and m.item.step.kind is Kind.NUMBER]


def copying_trials(record, scripts, rng, each=3):
    """Has students copy a problem from one who got it right. Yields the problem, and whether it was seen."""
    scripts, planted = list(scripts), []
    free = rng.sample(range(len(scripts)), len(scripts))
    for index, marked in enumerate(scripts[0].questions):
        for _ in range(each if numbers(marked) else 0):
            right = (
                n for n in free if all(m.verdict == "correct" for m in numbers(scripts[n].questions[index]))
            )
            if (source := next(right, None)) is None:
                break
            free.remove(source)
            version = scripts[source].paper.version
            copier = next(n for n in reversed(free) if not version or scripts[n].paper.version != version)
            free.remove(copier)
            scripts[copier] = with_copy(record.exam, scripts[copier], scripts[source], index)
            planted.append((marked.question.task.key, scripts[copier].student.id, scripts[source].student.id))
    found = flagged(record, scripts)
    for problem, copier, source in planted:
        yield problem, source in found.get(copier, ())


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("exams", nargs="+")
    for name, default in (("classes", 20), ("size", 300), ("versions", 0), ("seed", 0)):
        parser.add_argument(f"--{name}", type=int, default=default)
    options = parser.parse_args()
    for name in options.exams:
        exam, false, doubted, trials = load_exam(name), 0, 0, Counter()
        for seed in range(options.seed, options.seed + options.classes):
            record, scripts = honest_class(exam, options.size, seed, options.versions)
            false += bool(flagged(record, scripts))
            doubted += any(
                any(key_doubts(exam, marked_problem)) for marked_problem in by_problem(exam, scripts)
            )
            trials.update(copying_trials(record, scripts, random.Random(seed), max(options.size // 100, 1)))
        print(f"{name}: of {options.classes} honest classes, {false} had a flag and {doubted} a key in doubt")
        for problem in dict.fromkeys(problem for problem, _ in trials):
            found, missed = trials[problem, True], trials[problem, False]
            print(f"  {problem}: found {found} of {found + missed} copiers", flush=True)


if __name__ == "__main__":
    main()
