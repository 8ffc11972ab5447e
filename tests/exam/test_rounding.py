"""Where the rounding that a paper asks for leaves the key's interval: in a build, a check and a quiz."""

import pytest

from command_line import run
from quiz_readers import read_canvas, read_moodle
from stepmark.checks import simulated_students
from stepmark.checks.sample import draw_sample
from stepmark.exam.deal import deal
from stepmark.exam.load import load_exam
from stepmark.exam.rounding_notices import rounding_notices
from stepmark.export.canvas_qti import canvas_package
from stepmark.export.moodle_xml import moodle_xml
from stepmark.problem.loading.library import BANK, Library

# rho = 1.23456 kg/L.
DENSITY = (
    "{m: 2.46912 kg, V: 2 L}",
    "rho: {solve: rho = m/V, unit: kg/L}",
    "{rho: {value: 1, tolerance: 0.01%}}",
)
# y = 1.221403 and e = 0.021403. To four figures y gives 0.021, which is 1.9 % off.
DIFFERENCE = ("{x: 0.2}", "y: {solve: y = exp(x)}, e: {solve: e = y - (1 + x)}", "{y: 1, e: 1}")
OWN_WORDS = "words: {rule_figures_only: Give five figures.}"


@pytest.fixture
def exam(put):
    def load(given, steps, rubric, settings=""):
        put("templates/p.yaml", f"title: P\ngiven: {given}\nparts:\n  a: {{ask: Go., steps: {{{steps}}}}}")
        put("rubrics/p.yaml", f"a: {rubric}")
        return load_exam(put("exam.yaml", f"title: T\nseed: 1\nlayout: compact\nproblems: [p]\n{settings}"))

    return load


def notices(exam, versions=1):
    return list(rounding_notices(exam, deal(exam, versions=versions, seed="1").papers))


def test_a_tight_tolerance_is_named_with_an_example_and_its_cures(exam):
    assert notices(exam(*DENSITY)) == [
        "p: step rho: rounding the answer gives 1.23 kg/L, where the key accepts 1.23444 to 1.23468 kg/L. "
        "The paper allows that rounding, so such an answer will be accepted. "
        "To make the two agree, widen the tolerance, or ask for 5 figures under words:"
    ]


def test_a_small_difference_is_named_only_while_the_step_before_it_has_no_box(exam):
    assert notices(exam(*DIFFERENCE)) == []
    (notice,) = notices(exam(*DIFFERENCE, "boxes: final"))
    assert notice.startswith(
        "p: step e: rounding y to 1.22 gives 0.02, where the key accepts 0.02098 to 0.02183."
    )
    assert notice.endswith("widen the tolerance, or give a box to y, or ask for 4 figures under words:")


def test_a_temperature_needs_decimals(exam):
    step = "T: {solve: T = T_0 + 1.234 K, unit: degC}"
    (notice,) = notices(exam("{T_0: 20 degC}", step, "{T: {value: 1, tolerance: 0.01 K}}"))
    assert "gives 21.2 °C" in notice
    assert "temperatures to 0.01 of a degree" in notice


@pytest.mark.parametrize("rule", ["rule_figures", "rule_figures_only"])
def test_a_paper_with_its_own_rule_is_told_how_many_figures_to_ask_for(exam, rule):
    assert exam(*DENSITY, "words: {name: Nom}").asks_three_figures
    reworded = exam(*DENSITY, f"words: {{{rule}: Give five figures.}}")
    (notice,) = notices(reworded)
    assert not reworded.asks_three_figures
    assert "The tolerance needs 5 figures, so the paper must ask for them" in notice
    assert "accepted" not in notice


def test_a_step_has_one_notice_however_many_papers_conflict(exam):
    given = "{m: {example: 2.468 kg, draw: 2.001 to 2.999 step 0.001}, V: 2 L}"
    assert len(notices(exam(given, *DENSITY[1:]), versions=20)) == 1


def test_build_gives_the_notice_with_the_papers_that_it_issues(exam):
    exam(*DENSITY)
    first, again = run("build", "exam.yaml", "-o", "out"), run("build", "out")
    assert (first.code, (first.out + first.err).count("step rho")) == (0, 1)
    assert (again.code, (again.out + again.err).count("step rho")) == (0, 0)


@pytest.mark.parametrize("paper", Library((BANK,)).exams())
def test_a_sample_paper_has_no_conflict(put, paper):
    assert notices(load_exam(paper), versions=26) == []


@pytest.mark.parametrize(("problem", "step"), [(DENSITY, "rho"), (DIFFERENCE, "e")])
def test_check_finds_the_conflict_without_the_grader(exam, monkeypatch, problem, step):
    monkeypatch.setattr(simulated_students, "_marks", lambda *_: ())
    loaded = exam(*problem)
    (fault,) = simulated_students.check_students(draw_sample(loaded, loaded.entries[0].tasks[0], 5))
    assert fault.message.startswith(f"step {step}: a student who rounds every step")
    assert "leaves the key's interval in every variant" in fault.message


@pytest.mark.parametrize(
    ("problem", "settings", "right", "wrong"),
    [
        (DENSITY, "", [1.23, 1.235, 1.2346], [1.2, 1.232, 1.24]),
        (DENSITY, OWN_WORDS, [1.2346], [1.23, 1.235]),
        (DIFFERENCE, "boxes: final", [0.02, 0.0214], [0.0205]),
    ],
)
def test_a_quiz_accepts_the_rounding_that_it_asks_for(exam, problem, settings, right, wrong):
    record = deal(exam(*problem, settings), example=True)
    (gap,) = read_moodle(moodle_xml(record).data)[0].gaps
    assert [each for each in right + wrong if gap.mark(str(each))[0] == 1] == right
    item = read_canvas(canvas_package(record).data)[0].items[-1]
    scale = 1000 if "10^{-3}" in item.text else 1e6 if "10^{-6}" in item.text else 1
    assert [each for each in right + wrong if item.accepts(each * scale)] == right
