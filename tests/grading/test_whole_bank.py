"""Simulated students sit every problem of the bank."""

import pytest

from marked_papers import PROBLEMS, bank_sitting
from stepmark.algebra.functions import NoValue
from stepmark.exam.compose import answer_text, right_answer
from stepmark.exam.deal import deal
from stepmark.exam.load import load_exam
from stepmark.exam.model import Aspect
from stepmark.grading import grade_script
from stepmark.problem.loading.library import BANK
from stepmark.problem.model import Kind, Measure
from stepmark.problem.solving.tolerance import half_width
from stepmark.students import Answer, Script, Student

SEEDS = [None, "1", "2"]
SAMPLE_PAPERS = sorted((BANK / "templates" / "exams").glob("*.yaml"))


def to_three_figures(step, value):
    """As the paper's cover asks: temperatures to 0.1 K, and counts in full."""
    if step.measure is Measure.COUNT:
        return value
    shown = step.unit.from_si(value)
    return step.unit.to_si(round(shown, 1) if step.unit.is_temperature else float(f"{shown:.3g}"))


def worked_on(sitting, slipped, wrong, *, rounds_as_they_go):
    """What a student writes who gets one step wrong and all else right."""
    values, written = dict(sitting.question.variant.values), {}
    for step in (step for step in sitting.question.task.steps if step.has_value):
        value = shown = wrong if step is slipped else step.method.compute(values)
        if step.kind is Kind.NUMBER:
            shown = to_three_figures(step, value)
            if step.within and not step.within[0] <= shown <= step.within[1]:
                raise NoValue("a student would notice")
        values[step.name] = shown if rounds_as_they_go else value
        written[step.name] = answer_text(sitting.exam, sitting.question, step, shown)
    return written


def wrong_values(sitting, step):
    """Answers that are plainly wrong but not absurd, in each direction, the largest slip first."""
    values = sitting.question.variant.values
    right = values[step.name]
    if step.kind is Kind.DECISION:
        return [[not right]]
    if step.kind is Kind.CHOICE:
        return [[option] for option in step.options if option != right]
    if step.kind is Kind.ORDER:
        return [[" ".join(reversed(right.split()))]]
    # A count has no tolerance; a fiftieth of it is as plainly wrong.
    width = half_width(sitting.question.task.problem, step, right, values) or round(right / 50)
    # The rubric's own mistakes in a step without points are charged to the next answer, by design.
    known = [way.method.compute(values) for way in step.rubric.mistakes if not step.rubric.points]
    slips = [[right + sign * times * width for times in (9, 5, 3, 2)] for sign in (1, -1)]
    return [[each for each in side if all(abs(each - k) > 2 * width for k in known)] for side in slips]


@pytest.mark.parametrize("boxes", ["all", "final"])
@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_answers_of_the_key_earn_every_automatic_point(problem, boxes):
    for seed in SEEDS:
        sitting = bank_sitting(problem, seed, "boxes: final" * (boxes == "final"))
        items = sitting.question.task.items
        marks = sitting.grade(
            {item.name: right_answer(sitting.exam, sitting.question, item) for item in items}
        )
        judged = sum(item.points for item in items if item.aspect is Aspect.JUDGED)
        assert (marks.total, marks.pending) == pytest.approx((marks.possible - judged, judged))


@pytest.mark.parametrize("problem", PROBLEMS)
def test_one_slip_carried_through_costs_its_own_step_alone(problem):
    unfair, tried, charged = [], set(), set()
    for seed in SEEDS:
        sitting = bank_sitting(problem, seed)
        steps = [step for step in sitting.question.task.steps if step.has_value]
        for step, rounds in ((step, rounds) for step in steps for rounds in (True, False)):
            for candidates in wrong_values(sitting, step):
                for wrong in candidates:
                    try:
                        written = worked_on(sitting, step, wrong, rounds_as_they_go=rounds)
                    except NoValue:
                        continue
                    tried.add(step.name)
                    for mark in sitting.grade(written).marks:
                        if mark.item.step.has_value and mark.points < mark.possible - 1e-9:
                            if mark.item.step is step:
                                charged.add(step.name)
                            else:
                                unfair.append((seed, step.name, written[step.name], mark.label, mark.note))
                    break
    assert unfair == []
    assert tried == {step.name for step in steps}
    assert charged == {step.name for step in steps if step.rubric.points}


@pytest.mark.parametrize("filler", ["0", "1"])
@pytest.mark.parametrize("path", SAMPLE_PAPERS, ids=lambda path: path.stem)
def test_one_digit_in_every_box_earns_under_a_tenth_of_the_paper(path, filler):
    exam = load_exam(path)
    for paper in deal(exam, versions=10, seed="1").papers:
        answers = {
            question.label(item): Answer(filler)
            for question in paper.questions
            for item in question.task.items
            if item.aspect is not Aspect.JUDGED
        }
        marks = grade_script(exam, paper, Script(Student("s"), answers))
        assert marks.total < marks.possible / 10


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_given_copied_into_one_box_earns_nothing_and_is_blamed_on_no_other_slip(problem):
    # Not the worked examples: in their round numbers, a real mistake may give another given exactly.
    for seed in SEEDS[1:]:
        sitting = bank_sitting(problem, seed)
        task, values = sitting.question.task, sitting.question.variant.values
        for item in (each for each in task.items if each.aspect is Aspect.VALUE):
            for given in task.problem.givens if item.step.kind is Kind.NUMBER else ():
                unit = task.problem.units.get(given)
                if unit and unit.dimension == item.step.unit.dimension:
                    graded = sitting.grade({item.name: f"{item.step.unit.from_si(values[given]):.6g}"})
                    mark = next(each for each in graded.marks if each.item is item)
                    if mark.verdict != "correct" and mark.working.mistake not in item.step.rubric.mistakes:
                        assert (mark.verdict, graded.total) == ("wrong", 0), (item.name, given)


def test_a_band_fraction_follows_through():
    # Blackbody tables put a quarter of the emission below the peak, at 2898 um K.
    verdicts = bank_sitting("fuel_rod").verdicts({"lambda_T_rod": "2898 um K", "F_rod": "0.250"})
    assert verdicts["F_rod"] == "follow_through"
