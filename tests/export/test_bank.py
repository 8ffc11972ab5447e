"""Every problem of the bank, exported and read back by readers that share no code with the writers."""

import re
from dataclasses import replace
from functools import cache
from string import ascii_uppercase

import pytest

from quiz_readers import Markup, read_canvas, read_moodle, write_report
from quiz_samples import store
from stepmark.commands.grade import grade
from stepmark.errors import InputError
from stepmark.exam.deal import deal
from stepmark.exam.load import exam_of
from stepmark.export import canvas_package, moodle_xml
from stepmark.problem.loading.library import BANK, Library
from stepmark.problem.model import Kind
from stepmark.problem.solving.tolerance import half_width
from stepmark.problem.solving.variants import solve

pytestmark = pytest.mark.parametrize("name", Library((BANK,)).problems())


@cache
def record_of(name):
    return deal(exam_of(name), versions=2, seed="export")


def marked(question):
    """The steps that a quiz must ask for, by the rubric."""
    return [step for step in question.task.steps if step.has_value and step.rubric.points]


def exported(name, write, read):
    """Each variant of the problem, beside what was read back for it."""
    record = record_of(name)
    questions = [paper.questions[0] for paper in record.papers]
    if not marked(questions[0]):
        with pytest.raises(InputError, match="nothing in this exam can go into a quiz"):
            write(record)
        return []
    found = read(write(record).data)
    if len(found) == 1:
        assert questions[0].given == questions[1].given
        del questions[1]
    return list(zip(questions, found, strict=True))


def probes(question, step):
    """In the step's unit: numbers that must be accepted, and numbers just outside the tolerance."""
    values, problem = question.variant.values, question.task.problem
    key = values[step.name]
    width = half_width(problem, step, key, values)
    inside = [key, key - width * 0.99999, key + width * 0.99999]
    outside = [key - (width * 1.12 or 0.5), key + (width * 1.12 or 0.5)]
    if step.rubric.either_sign:
        inside.append(-key)
    return [list(map(step.unit.from_si, numbers)) for numbers in (inside, outside)]


def keys_own(question, step, accepted):
    """What a blank accepts, less the results of second methods, which may lie just beside the key's."""
    problem = question.task.problem
    several = any(problem.steps[name].rubric.also for name in (step.name, *problem.ancestors[step.name]))
    return accepted[:1] if several else accepted


def picks(question, step):
    value = question.variant.values[step.name]
    if step.kind is Kind.DECISION:
        return ["yes" if value else "no"]
    return [ascii_uppercase[question.orders[step.name].index(key)] for key in value.split()]


def test_moodle_accepts_the_key_refuses_what_is_just_outside_and_weighs_in_proportion(name):
    for question, cloze in exported(name, moodle_xml, read_moodle):
        gaps, total = iter(cloze.gaps), sum(gap.weight for gap in cloze.gaps)
        for step in marked(question):
            if step.kind is Kind.NUMBER:
                own = [next(gaps)]
                inside, outside = probes(question, step)
                assert all(own[0].mark(repr(number))[0] == 1 for number in inside), step.name
                strict = replace(own[0], alternatives=keys_own(question, step, own[0].alternatives))
                assert all(strict.mark(repr(number))[0] < 1 for number in outside), step.name
            else:
                own = [next(gaps) for _ in picks(question, step)]
                right = [[text for fraction, text, _ in gap.alternatives if fraction == 1] for gap in own]
                assert right == [[pick] for pick in picks(question, step)]
            share = step.rubric.points / sum(each.rubric.points for each in marked(question))
            assert sum(gap.weight for gap in own) / total == pytest.approx(share)
        assert next(gaps, None) is None
        assert bool(Markup(cloze.text).images) >= bool(question.task.problem.figures)


def test_canvas_accepts_the_key_after_rounding_and_refuses_what_is_just_outside(name):
    for question, quiz in exported(name, canvas_package, read_canvas):
        items = [item for item in quiz.items if item.kind != "text_only_question"]
        for step, item in zip(marked(question), items, strict=True):
            assert item.points == pytest.approx(step.rubric.points, abs=1e-4)
            if step.kind is Kind.NUMBER:
                power = re.search(r"as a multiple of \\\(10\^\{(-?\d+)\}", item.text)
                scale = 10.0 ** int(power[1]) if power else 1
                inside, outside = probes(question, step)
                assert all(item.accepts(number / scale) for number in inside), step.name
                strict = replace(item, ranges=keys_own(question, step, item.ranges))
                assert not any(strict.accepts(number / scale) for number in outside), step.name
            else:
                assert [right for _, right in item.menus] == [[pick] for pick in picks(question, step)]
        assert quiz.points == pytest.approx(sum(item.points for item in items), abs=1e-3)


def test_the_questions_text_does_not_depend_on_any_answer(name, monkeypatch):
    record = record_of(name)

    def texts():
        return [cloze.text for cloze in read_moodle(moodle_xml(record).data)] + [
            item.text for quiz in read_canvas(canvas_package(record).data) for item in quiz.items
        ]

    for question, cloze in exported(name, moodle_xml, read_moodle)[:1]:
        numbers = [step.name for step in marked(question) if step.kind is Kind.NUMBER]

        def nudged(*arguments, numbers=numbers):
            variant = solve(*arguments)
            return replace(
                variant, values={**variant.values, **{n: variant.values[n] * 1.002 for n in numbers}}
            )

        # The same givens with every numeric answer moved: the text would change if it showed one.
        before = texts()
        monkeypatch.setattr("stepmark.exam.model.solve", nudged)
        assert texts() == before
        assert not numbers or read_moodle(moodle_xml(record).data)[0].feedback != cloze.feedback
        assert not re.search("NUMERICAL|MULTICHOICE", cloze.text)
        for image in Markup(cloze.text).images:
            assert re.fullmatch(r"@@PLUGINFILE@@/figure-[0-9a-f]{12}\.png", image["src"])
            assert image["alt"] == "Figure"


def test_what_moodle_marks_right_is_regraded_right(name, tmp_path):
    for question, cloze in exported(name, moodle_xml, read_moodle)[-1:]:
        typed = [next(text for fraction, text, _ in gap.alternatives if fraction == 1) for gap in cloze.gaps]
        attempts = {"sample@example.edu": [(cloze, [text.partition(":")[0] for text in typed])]}
        report = write_report(tmp_path / "responses.csv", attempts)
        (script,) = grade(store(tmp_path, record_of(name)), [report]).scripts
        points = sum(step.rubric.points for step in marked(question))
        assert (script.total, script.pending, script.possible) == pytest.approx((points, 0, points))
