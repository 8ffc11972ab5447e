import re
from decimal import Decimal

from quiz_readers import Markup, read_canvas
from quiz_samples import CIRCUIT, RUBRIC, example, students, write_exam
from stepmark.exam.deal import deal
from stepmark.exam.load import load_exam
from stepmark.export import canvas_package
from stepmark.export.pieces import ending, pieces
from stepmark.problem.loading.library import BANK


def items_of(folder, **changes):
    (quiz,) = read_canvas(canvas_package(example(folder, **changes)).data)
    return {item.title.removeprefix("Problem 1: "): item for item in quiz.items}


def test_each_blank_is_a_question_with_its_points_and_no_known_mistake(tmp_path):
    items = items_of(tmp_path)
    assert {title: (item.kind.removesuffix("_question"), item.points) for title, item in items.items()} == {
        "Problem 1": ("text_only", 0),
        "I": ("numerical", 0.75),
        "P": ("numerical", 1),
        "Q": ("numerical", 0.25),
        "charged": ("multiple_choice", 0.5),
        "law": ("multiple_choice", 0.5),
        "rank": ("multiple_dropdowns", 1),
    }
    assert items["I"].ranges == [(Decimal("2.94"), Decimal("3.06"))]
    assert "running clockwise" in items["I"].text
    assert r"36\,\mathrm{W}" in items["P"].feedback
    assert r"36\," not in items["I"].feedback


def test_a_tiny_number_is_asked_for_in_a_scale_that_survives_rounding(tmp_path):
    charge = items_of(tmp_path)["Q"]
    assert r"as a multiple of \(10^{-12}\,\mathrm{C}\)" in charge.text
    assert charge.ranges == [(Decimal("19.6"), Decimal("20.4"))]
    assert "Q is asked for in multiples of 1e-12" in canvas_package(example(tmp_path)).setup[-1]


def test_a_huge_number_is_scaled_too(tmp_path):
    charge = items_of(tmp_path, circuit=CIRCUIT.replace("2 pF", "2e17 F"))["Q"]
    assert r"10^{18}" in charge.text
    assert charge.ranges == [(Decimal("1.96"), Decimal("2.04"))]


def test_second_methods_and_either_sign_are_further_ranges_written_with_points(tmp_path):
    more = "    either_sign: true\n    also: [{solve: I = 1.1*V/R, say: Warm.}]\n    mistakes:"
    rubric = RUBRIC.replace("    mistakes:", more, 1)
    current = items_of(tmp_path, rubric=rubric, settings="title: T\ndecimal: comma")["I"]
    assert [current.accepts(number) for number in (3, -3, 3.3, 3.15, 48)] == [True, True, True, False, False]


def test_there_is_a_quiz_for_each_version_and_the_same_record_gives_the_same_bytes(tmp_path):
    exam = write_exam(tmp_path, "[lever]", "title: A & <B>\ninstructions: Work *alone*. <script>")
    record = deal(exam, students=students(200), versions=12)
    package = canvas_package(record)
    quizzes = read_canvas(package.data)
    assert [quiz.title for quiz in quizzes] == [f"A & <B>, Version {letter}" for letter in "ABCDEFGHIJKL"]
    assert "Work alone. <script>" in Markup(quizzes[0].description).text
    assert package.data == canvas_package(record).data


def test_a_paper_for_each_student_is_cut_to_ten_quizzes(tmp_path):
    record = deal(write_exam(tmp_path), students=students(14))
    package = canvas_package(record)
    assert len(read_canvas(package.data)) == 10
    assert "--limit 14" in package.losses[-1]
    assert len(read_canvas(canvas_package(record, 3).data)) == 3


def test_every_version_has_the_same_points_whichever_member_of_a_pool_it_drew(tmp_path):
    exam = write_exam(tmp_path, "[{one_of: [circuit, lever, essay], points: 6}]")
    package = canvas_package(deal(exam, versions=12))
    quizzes = read_canvas(package.data)
    assert {len(quiz.items) for quiz in quizzes} == {2, 7}
    assert {sum(item.points for item in quiz.items) for quiz in quizzes} == {6}
    assert "its other 4 points are scaled to 6" in package.losses[0]


def test_no_text_is_longer_than_canvas_takes_and_no_row_of_a_table_is_lost(put):
    template = (BANK / "templates/tube_bank.yaml").read_text("utf-8")
    put("templates/long.yaml", re.sub(r"(?m)^tables:.*\n(?:  .*\n)*", "", template))
    exam = load_exam(put("exam.yaml", "title: T\nproblems: [long]"))
    (quiz,) = read_canvas(canvas_package(deal(exam, example=True)).data)
    assert max(len(item.text) for item in quiz.items) <= 16_384 < sum(len(i.text) for i in quiz.items[:2])
    assert max(len(item.feedback or "") for item in quiz.items) <= 5_120
    rows = sum(len(table.key.values) for table in exam.entries[0].tasks[0].problem.tables.values())
    assert sum(item.text.count("<tr><td>") for item in quiz.items) >= rows


def test_a_table_that_is_too_long_is_cut_with_its_headings_and_a_solution_keeps_its_end():
    head, foot = "<h5>T</h5><table><thead><tr><th>x</th></tr></thead><tbody>", "</tbody></table>"
    rows = [f"<tr><td>{n}</td></tr>" for n in range(4)]
    cut = pieces(head + "".join(rows) + foot, 120, "T")
    assert cut == [head + "".join(half) + foot for half in (rows[:2], rows[2:])]
    assert ending("<p>first step</p><p>second</p><p>last</p>", 35) == "<p>…</p><p>second</p><p>last</p>"
