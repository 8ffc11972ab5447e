"""Every option of the exam file, on every problem of the bank: the key's answers must earn full marks."""

import json
import re

import pytest

from stepmark.exam.compose import question_content, question_key, right_answer
from stepmark.exam.deal import deal
from stepmark.exam.load import load_exam
from stepmark.exam.model import Aspect
from stepmark.grading import grade_question
from stepmark.problem.loading.library import BANK, Library
from stepmark.problem.loading.load import load_problem
from stepmark.problem.solving.methods import Lookup
from stepmark.problem.solving.variants import draw
from stepmark.students import Answer

PROBLEMS = sorted(Library((BANK,)).problems())
POLICIES = {
    "plain": {},
    "final": {"boxes": "final"},
    "skip": {"judged": "skip"},
    "final_skip_comma": {"boxes": "final", "judged": "skip", "decimal": "comma"},
}


@pytest.fixture
def exam_of(put):
    def load(problems, **options):
        return load_exam(
            put("exam.yaml", json.dumps({"title": "T", "seed": 1, "problems": problems} | options))
        )

    return load


def marked(exam, question, *, formulas=True):
    """The marks of a student who copies the key, and to whom a person gives every judged point."""
    assert len(question_key(exam, question).parts) == len(question_content(exam, question).parts)
    answers = {
        question.label(item): Answer(
            f"{item.points:.12g}" if item.aspect is Aspect.JUDGED else right_answer(exam, question, item)
        )
        for item in question.task.items
        if formulas or not (item.aspect is Aspect.FORMULA and item.step.has_value)
    }
    return grade_question(exam, question, answers)


def worth(problem, parts, options):
    """What the rubric gives these parts."""
    rubrics = [step.rubric for step in problem.steps.values() if step.part in parts]
    judged = sum(criterion.points for rubric in rubrics for criterion in rubric.criteria)
    return sum(rubric.points for rubric in rubrics) - judged * ("judged" in options)


@pytest.mark.parametrize("options", POLICIES.values(), ids=POLICIES)
@pytest.mark.parametrize("name", PROBLEMS)
def test_a_problem_and_each_part_alone_earn_their_rubrics_points_or_are_dropped(name, options, exam_of):
    problem = load_problem(name)
    choices = [list(problem.parts), *([part] for part in problem.parts)]
    # The last problem keeps an exam from being empty.
    exam = exam_of(
        [*({"use": name, "parts": parts} for parts in choices), "double_pipe_resistance"], **options
    )
    points = [worth(problem, parts, options) for parts in choices]
    assert exam.notices == (f"{name} is left with nothing to mark, so it is dropped",) * points.count(0)
    questions = deal(exam).papers[0].questions[:-1]
    for question, expected in zip(questions, filter(None, points), strict=True):
        for formulas in (True, False):
            marks = marked(exam, question, formulas=formulas)
            assert (marks.total, marks.pending) == (pytest.approx(expected), 0), question.task.parts
        if "judged" in options:
            assert all(item.aspect is not Aspect.JUDGED for item in question.task.items)


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_part_asks_for_a_sketch_or_a_reason_only_where_there_is_a_box_for_it(name, exam_of):
    for judged in ("mark", "skip"):
        exam = exam_of([name, "double_pipe_resistance"], judged=judged)
        for part in question_content(exam, deal(exam).papers[0].questions[0]).parts:
            asked = re.search(r"\b(Sketch|Draw|Explain|Say|Prove|Reduce|why)\b", part.ask.markdown)
            boxed = any(item.aspect is Aspect.JUDGED for box in part.boxes for item in box.items)
            assert bool(asked) == boxed, (judged, part.name)


@pytest.mark.parametrize("name", PROBLEMS)
def test_final_boxes_are_among_those_that_the_parts_ask_for(name, exam_of):
    asked = {step for part in load_problem(name).parts.values() for step in part.answers}
    (question,) = deal(exam_of([name], boxes="final")).papers[0].questions
    assert {item.step.name for item in question.task.items if item.aspect is not Aspect.JUDGED} <= asked


@pytest.mark.parametrize("name", PROBLEMS)
def test_setting_every_given_and_lookup_makes_all_papers_alike_and_markable(name, exam_of):
    problem = load_problem(name)
    values = draw(problem, "pins").values
    pins = {key: values[key] for key in problem.givens}
    # A pinned property differs a little from the table's, as an instructor's own would.
    pins |= {
        key: values[key] * 1.002 for key, step in problem.steps.items() if isinstance(step.method, Lookup)
    }
    texts = {
        key: f"{problem.units[key].from_si(value):.12g} {problem.units[key].text}"
        if isinstance(value, float)
        else value
        for key, value in pins.items()
    }
    exam = exam_of([{"use": name, "set": texts, "points": 7}])
    for paper in deal(exam, versions=2).papers:
        (question,) = paper.questions
        for key, pin in pins.items():
            expected = pytest.approx(pin, rel=1e-9, abs=0) if isinstance(pin, float) else pin
            assert question.variant.values[key] == expected, key
        assert not pins.keys() & {item.step.name for item in question.task.items}
        assert marked(exam, question).total == pytest.approx(7)


def test_a_formula_from_a_part_left_out_is_stated_at_full_size(exam_of):
    exam = exam_of([{"use": "wire_coating", "parts": ["c"]}])
    (part,) = question_content(exam, deal(exam).papers[0].questions[0]).parts
    (profile,) = part.supplied
    assert profile.markdown.startswith("Velocity profile")
    assert profile.fills[0].tex.startswith(r"\displaystyle v")


def test_shuffled_pools_deal_every_problem_at_its_rescaled_points(exam_of):
    pools = [PROBLEMS[start::8] for start in range(8)]
    exam = exam_of([{"one_of": pool, "points": 10 + n} for n, pool in enumerate(pools)], shuffle=True)
    dealt, orders = set(), set()
    for paper in deal(exam, versions=20).papers:
        names = [question.task.problem.name for question in paper.questions]
        order = tuple(PROBLEMS.index(name) % 8 for name in names)
        assert sorted(order) == list(range(8))
        assert [question.number for question in paper.questions] == list(range(1, 9))
        totals = [marked(exam, question, formulas=False).total for question in paper.questions]
        assert totals == pytest.approx([10 + pool for pool in order])
        dealt.update(names)
        orders.add(order)
    assert dealt == set(PROBLEMS)
    assert len(orders) == 20
