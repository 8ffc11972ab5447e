import csv
import re
from pathlib import Path

import pytest
from typer.testing import CliRunner

from simulated_classes import students
from stepmark.cli import app
from stepmark.exam.deal import deal
from stepmark.exam.load import load_exam
from stepmark.exam.record import read_record
from stepmark.grading import Adjustments, Override, grade_script
from stepmark.reports.analysis import analyse
from stepmark.reports.histogram import histogram
from stepmark.reports.page import report_html
from stepmark.students import Answer, Script, Student

HEATER = """
title: Heater
given:
  V: {example: 12 V, draw: 10 to 60 step 1}
  R: {example: 4 ohm, draw: 3 to 30 step 1}
  G: {example: 2 W/K, draw: 1 to 5 step 0.5}
  T_air: {example: 20 degC, draw: 5 to 35 step 1}
require:
  - V^2/(R*G) > 10 K
statement: A heater of {{ R }} has {{ V }} across it, and loses {{ G }} to air at {{ T_air }}.
parts:
  a:
    ask: Find the current, the power and the temperature.
    steps:
      I: {solve: V = I*R, unit: A}
      P: {solve: P = I^2*R, unit: W}
      T: {solve: P = G*(T - T_air), unit: degC}
"""
RUBRIC = """
a:
  I: 1
  P:
    value: 1
    mistakes:
      - {solve: P = 3*I^2*R, say: 'There is one phase, so $P$ is not tripled.'}
  T: 1
"""
HALVED = ("P = I^2*R,", "P = I^2*R/2,")


@pytest.fixture
def quiz(put):
    def write(fault=("", ""), problems="[heater]", more=""):
        put("templates/heater.yaml", HEATER.replace(*fault))
        put("rubrics/heater.yaml", RUBRIC)
        return load_exam(put("quiz.yaml", f"title: Quiz\nseed: 1\nproblems: {problems}\n{more}"))

    return write


def worked(question, i=1, p=1, t=1):
    """Answers worked here and not by the engine, with each step scaled by a factor that is carried on."""
    given = question.given
    current = i * given["V"] / given["R"]
    power = p * current**2 * given["R"]
    celsius = given["T_air"] - 273.15 + t * power / given["G"]
    return {"I": f"{current:.4g}", "P": f"{power:.4g}", "T": f"{celsius:.1f}"}


def sit(exam, size, answer=lambda n, q: worked(q), *, versions=0, roster=None, **options):
    """A class's analysis, the text of its report, and the report itself."""
    record = deal(exam, students=roster or students(size), versions=versions)
    scripts = []
    for n, paper in enumerate(record.papers[:size]):
        typed = {f"{q.number}.{k}": Answer(v) for q in paper.questions for k, v in answer(n, q).items()}
        scripts.append(grade_script(exam, paper, Script(paper.student, typed), **options))
    analysis = analyse(record, scripts)
    page = report_html(record, scripts, [], analysis).decode()
    return analysis, text_of(page), page


def text_of(page):
    return " ".join(re.sub("<[^>]*>", "", page.partition("<body>")[2]).split())


def figures(analysis):
    return {each.item.name: each for each in analysis.problems[0].items}


def run(*arguments):
    result = CliRunner().invoke(app, arguments, catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return " ".join(result.output.split())


def rows(name):
    return list(csv.DictReader(Path("out", name).read_text("utf-8-sig").splitlines()))


def test_a_faulty_key_is_pointed_at_and_amended_to_full_marks(quiz, put):
    quiz(HALVED)
    put("roster.csv", "id,name\n" + "".join(f"{s.id},{s.name}\n" for s in students(6)))
    run("build", "quiz.yaml", "--roster", "roster.csv", "-o", "out")
    papers = read_record(Path("out")).papers
    lines = [f"{paper.name},{','.join(worked(paper.questions[0]).values())}\n" for paper in papers]
    put("answers.csv", "student_id,1.I,1.P,1.T\n" + "".join(lines))

    assert "The key may be wrong at heater.P;" in run("grade", "out", "answers.csv")
    assert [float(row["total"]) for row in rows("grades.csv")] == [2] * 6
    report = text_of(Path("out/report.html").read_text("utf-8"))
    assert "heater.P 6 of the 6 students who answered wrote 2.00 times the key’s value" in report
    assert "templates/heater.yaml:15" in report
    assert "stepmark amend DIR" in report

    quiz()
    run("amend", "out")
    assert "may be wrong" not in run("grade", "out")
    assert [float(row["total"]) for row in rows("grades.csv")] == [3] * 6
    moved = [row for row in rows("changes.csv") if row["before"] != row["after"]]
    assert [(row["student_id"], row["item"], row["before"], row["after"]) for row in moved] == [
        (paper.name, "P", "0", "1") for paper in papers
    ]
    assert "may be wrong" not in Path("out/report.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("fault", "name", "said"),
    [
        (("P = G*(T", "P = 2*G*(T"), "T", "2.00 times what the key makes it"),
        (("(T - T_air)", "(T - T_air - 15 K)"), "T", "15.0 °C below the key"),
        (("P = I^2*R,", "P = I^2*(R + 9 ohm),"), "P", "A wrong formula for"),
        (("P = I^2*R,", "P = I^2*(1.13*R + 9 ohm),"), "P", "20 of the 20 students who reached this step"),
    ],
)
def test_each_kind_of_faulty_key_is_described_at_its_own_step(quiz, fault, name, said):
    analysis, text, _ = sit(quiz(fault), 20)
    assert [doubt.item.name for doubt in analysis.doubts] == [name]
    assert said in text


def test_a_ratio_is_taken_from_each_students_own_earlier_answers(quiz):
    (doubt,) = sit(quiz(HALVED), 12, lambda n, q: worked(q, i=1.2**n if n < 7 else 1))[0].doubts
    assert (doubt.item.name, doubt.students) == ("P", 12)
    assert doubt.pattern.amount == pytest.approx(2, rel=0.002)


def test_a_fault_in_a_step_that_nobody_wrote_down_is_traced_to_it(quiz):
    (doubt,) = sit(quiz(HALVED), 8, lambda n, q: {"T": worked(q)["T"]})[0].doubts
    assert (doubt.item.name, doubt.unseen) == ("T", ("I", "P"))


def test_the_slips_that_were_found_are_counted(quiz):
    def misread(n, question):
        # Three students take the voltage as half what it is, in I and so in all that follows.
        return worked(question, i=0.5 if n < 3 else 1)

    (found,) = sit(quiz(), 20, misread)[0].mistakes
    assert (found.step.name, found.students, found.known) == ("I", 3, False)


def test_a_shared_ratio_that_is_a_known_mistake_says_so(quiz):
    _, text, _ = sit(quiz(), 20, lambda n, q: worked(q, p=3 if n < 12 else 1))
    assert "12 of the 20 students who answered wrote 3.00 times" in text
    assert "known mistake in the rubric, so either the class made it or the key did: There is one" in text


@pytest.mark.parametrize("factor", [lambda n: 3 if n < 4 else 1, lambda n: 1.1**n if n < 13 else 1])
def test_a_few_who_agree_or_many_who_scatter_do_not_put_the_key_in_doubt(quiz, factor):
    assert not sit(quiz(), 20, lambda n, q: worked(q, p=factor(n)))[0].doubts


def test_an_item_given_to_everyone_is_no_longer_an_open_doubt(quiz):
    analysis, text, _ = sit(quiz(HALVED), 6, adjustments=Adjustments(give={("heater", "P"): ""}))
    assert not analysis.open_doubts
    assert "heater.P given to everyone" in text


def test_items_have_the_figures_worked_by_hand(quiz):
    # I is wrong for students 0 to 4, and P for 1 to 5: a table of 4, 1, 1, 4, whose phi is 15/25.
    analysis, _, _ = sit(
        quiz(), 10, lambda n, q: worked(q, i=1.3 + n if n < 5 else 1, p=3 if 0 < n < 6 else 1)
    )
    items = figures(analysis)
    assert [each.difficulty for each in items.values()] == [0.5, 0.5, 1]
    assert [each.discrimination for each in items.values()] == [pytest.approx(0.6), pytest.approx(0.6), None]
    assert [each.first_wrong for each in items.values()] == [5, 1, 0]
    assert analysis.problems[0].never_wrong == 4


def test_mistakes_and_slips_are_counted_commonest_first(quiz):
    analysis, _, page = sit(quiz(), 20, lambda n, q: worked(q, i=10 if n < 2 else 1, p=3 if n > 16 else 1))
    assert [(m.step.name, m.known, m.students) for m in analysis.mistakes] == [
        ("P", True, 3),
        ("I", False, 2),
    ]
    assert "so <math" in page
    assert "Out by a power of ten." in page


def test_a_drop_leaves_difficulty_as_answered_and_an_override_counts(quiz):
    changed = Adjustments(
        drop={("heater", "I"): ""}, overrides={"s0000": {("heater", "P"): Override(0, "x")}}
    )
    analysis, text, _ = sit(quiz(), 4, adjustments=changed)
    assert [each.difficulty for each in figures(analysis).values()] == [1, 0.75, 1]
    assert "Out of2 Mean1.75" in text
    assert "dropped" in text
    assert "1 override" in text


def test_a_paper_with_every_item_dropped_still_has_a_report(quiz):
    dropped = Adjustments(drop={("heater", name): "" for name in "IPT"})
    assert "Out of0 Mean0" in sit(quiz(), 12, versions=2, adjustments=dropped)[1]


def test_shuffled_problems_are_counted_together_whatever_their_numbers(quiz):
    exam = quiz(problems="[heater, heater]", more="shuffle: true")
    analysis, _, _ = sit(exam, 12, lambda n, q: worked(q) if q.task.key == "heater" else {})
    assert [(p.students, p.mean, p.unattempted) for p in analysis.problems] == [(12, 3, 0), (12, 0, 12)]


def test_an_answer_in_review_is_listed_and_left_out_of_difficulty(quiz):
    analysis, text, _ = sit(quiz(), 3, lambda n, q: worked(q) | ({} if n else {"T": "20 or 30"}))
    assert (figures(analysis)["T"].in_review, figures(analysis)["T"].difficulty) == (1, 1)
    assert "Sample Student 0 (s0000)1.T20 or 30" in text


def test_a_harder_problem_in_a_pool_is_unusual_and_an_equal_one_is_not(quiz):
    exam = quiz(problems="[{one_of: [heater, heater]}]")
    even, _, _ = sit(exam, 60, lambda n, q: worked(q, t=2 if n % 4 == 0 else 1))
    hard, text, _ = sit(exam, 60, lambda n, q: worked(q, t=2 if n % 4 == 0 or q.task.key != "heater" else 1))
    assert [group.unusual for group in even.comparisons[0].groups] == [False, False]
    assert [group.unusual for group in hard.comparisons[0].groups] == [True, True]
    assert re.search(r"heater \(2\)\d+67 % unusually low", text)


def test_a_harder_version_is_unusual_only_with_enough_students(quiz):
    exam = quiz()
    first = deal(exam, versions=3).papers[0].questions[0].given

    def answer(n, question):
        return {} if question.given == first else worked(question)

    (many,) = sit(exam, 60, answer, versions=3)[0].comparisons
    assert (many.groups[0].name, many.groups[0].mean, many.groups[0].unusual) == ("A", 0, True)
    assert not any(group.usual for group in sit(exam, 8, answer, versions=3)[0].comparisons[0].groups)


@pytest.mark.parametrize(("size", "said"), [(0, "nothing to report"), (1, "1 script ·"), (5, "5 scripts ·")])
def test_a_tiny_class_has_a_report_with_no_false_figures(quiz, size, said):
    _, text, page = sit(quiz(), size, roster=students(5))
    assert said in text
    assert not re.search(r"\b(nan|inf|None)\b", page)


def test_absurd_numbers_do_not_stop_the_report(quiz):
    absurd = ["1e300", "-1e300", "1e-300", "0", "1e99", "-273.15", "1e-99"]
    analysis, _, page = sit(quiz(), 21, lambda n, q: {k: absurd[(n + ord(k)) % 7] for k in "IPT"})
    assert not analysis.lookalikes
    assert not re.search(r"\b(nan|inf)\b", page)


def test_the_page_keeps_users_text_as_text_and_fetches_nothing(quiz):
    roster = [Student(f"<i>{n}", "<script>Sample</script>") for n in range(5)]
    _, _, page = sit(quiz(HALVED), 5, lambda n, q: worked(q) | {"T": "<img src=x>"}, roster=roster)
    assert "&lt;script&gt;Sample" in page
    assert "&lt;img src=x&gt;" in page
    assert not re.search(r'<(script|img|link|i)\b|href="[^#]|url\(|@import', page)


def test_scores_on_an_edge_go_up_a_bin_and_full_marks_stay_in_the_last():
    found = histogram([0, 0.9, 1, 9.5, 10], 10)
    assert (found.width, found.counts) == (1, (2, 1, 0, 0, 0, 0, 0, 0, 0, 2))
