"""A quick, seeded part of the measurement in docs/class-report.md."""

import random
from pathlib import Path

import numpy as np
import pytest

from simulated_classes import copying_trials, flagged, honest_answers, honest_class, students, with_copy
from stepmark.cli.grading import summary
from stepmark.exam.deal import deal
from stepmark.exam.load import load_exam
from stepmark.grading import grade_script
from stepmark.outputs.results import Graded
from stepmark.problem.model import Kind
from stepmark.reports.analysis import analyse
from stepmark.reports.coincidence import odds
from stepmark.reports.page import report_html
from stepmark.students import Script


@pytest.fixture(scope="module")
def homework():
    return load_exam("homework")


@pytest.mark.parametrize("seed", range(3))
def test_an_honest_class_of_300_has_no_flag_and_its_copiers_are_found(homework, seed):
    record, scripts = honest_class(homework, 300, seed)
    assert flagged(record, scripts) == {}
    assert [found for _, found in copying_trials(record, scripts, random.Random(seed))] == [True] * 6


def class_with_a_copier(put, problem):
    """Thirty students, of whom the first hands in the second's answers."""
    exam = load_exam(put("quiz.yaml", f"title: Quiz\nseed: 1\nproblems: [{problem}]\n"))
    record = deal(exam, students=students(30))
    rng = random.Random(0)
    scripts = [
        grade_script(exam, paper, Script(paper.student, honest_answers(rng, exam, paper, 0)))
        for paper in record.papers
    ]
    scripts[0] = with_copy(exam, scripts[0], scripts[1], 0)
    return record, scripts


def test_one_unseen_slip_that_spoils_several_answers_is_one_coincidence(put):
    steps = "".join(f"      {name}: {{solve: {name} = {n}*x}}\n" for n, name in enumerate("pqrs", 2))
    given = "given:\n  x: {example: 100, draw: 101 to 400 step 1}\nstatement: Take {{ x }}.\n"
    put("templates/scale.yaml", f"title: Scale\n{given}parts:\n  a:\n    ask: Scale it.\n    steps:\n{steps}")
    # Misreading the only given as another student's x gives exactly that student's four answers.
    record, scripts = class_with_a_copier(put, "scale")
    assert scripts[0].total == 3
    assert flagged(record, scripts) == {}


@pytest.mark.parametrize(
    ("versions", "spares", "said"),
    [
        (0, 0, "the paper of <bdi>Sample Student 7"),
        (0, 1, "the paper spare-1, which nobody"),
        (2, 0, "version "),
    ],
)
def test_answers_to_another_paper_are_reported_with_whose_it_is(homework, versions, spares, said):
    record = deal(homework, students=students(8), versions=versions, spares=spares, seed="1")
    first, rng = record.papers[0], random.Random(0)
    other = next(paper for paper in reversed(record.papers) if paper.questions is not first.questions)
    scripts = tuple(
        grade_script(
            homework, p, Script(p.student, honest_answers(rng, homework, other if p is first else p, 0))
        )
        for p in record.papers[:8]
    )
    analysis = analyse(record, scripts)
    assert [each.script.student.id for each in analysis.lookalikes] == ["s0000"]
    assert f"wrong answers fit {said}" in " ".join(
        report_html(record, scripts, [], analysis).decode().split()
    )
    lines = summary(Graded(record, record.students, scripts, analysis=analysis), Path("out"))
    assert any(line.startswith("1 script to look at") for line in lines)


def test_a_copy_is_found_although_each_of_its_numbers_could_be_a_miscopied_given(put):
    names = "wxyz"
    given = "".join(f"  {name}: {{example: 100, draw: 1001 to 1999 step 1}}\n" for name in names)
    # Each given shows twice, so that a second answer confirms the miscopying which the first suggests.
    steps = "".join(f"      {name}{n}: {{solve: {name}{n} = {n}*{name}}}\n" for name in names for n in (3, 7))
    statement = "Take " + ", ".join(f"{{{{ {name} }}}}" for name in names)
    parts = f"parts:\n  a:\n    ask: Scale them.\n    steps:\n{steps}"
    put("templates/many.yaml", f"title: Many\ngiven:\n{given}statement: {statement}.\n{parts}")
    record, scripts = class_with_a_copier(put, "many")
    assert [mark.working.slip for mark in scripts[0].marks].count("miscopied") == 4
    assert flagged(record, scripts) == {"s0000": {"s0001"}}


@pytest.mark.filterwarnings("error")
def test_a_large_answer_that_the_students_own_working_gives_exactly_is_no_evidence(homework):
    [paper] = deal(homework, students=students(1), seed="1").papers
    step = next(step for step in paper.questions[0].task.steps if step.kind is Kind.NUMBER)
    values = np.array([3e12])
    found = odds(step, values, np.zeros(1), 0.02 * values, np.arange(1.0, 201))
    assert found.chances.tolist() == [[1], [1], [1]]
