"""From an exported quiz, through a simulated responses report, to marks and a gradebook."""

import csv
import re
from dataclasses import replace

import pytest

from quiz_readers import Markup, read_moodle, write_report
from quiz_samples import CIRCUIT, RUBRIC, store, students, write_exam
from stepmark.commands.adjust import adjust
from stepmark.commands.export import export
from stepmark.commands.grade import grade
from stepmark.commands.gradebook import gradebook
from stepmark.errors import InputError
from stepmark.exam.deal import deal
from stepmark.exam.record import read_record
from stepmark.exam.revising import revised

BOTH = {"problems": "[circuit, lever]", "settings": "title: Homework\nshuffle: true"}


def set_quiz(root, **changes):
    """The record's folder, and the exported questions by problem."""
    folder = store(root, deal(write_exam(root, **BOTH | changes), students=students(4)))
    questions = {}
    for cloze in read_moodle(export(folder, "moodle").path.read_bytes()):
        questions.setdefault(cloze.name.split()[0], []).append(cloze)
    return folder, questions


def circuit(cloze, slip=1.0):
    """A student's answers, worked from the question's text alone, with the current wrong by a factor."""
    text = Markup(cloze.text).text
    resistance, volts = (
        float(re.search(rf"([\d.]+)\\,{unit}", text)[1]) for unit in (r"\\Omega", r"\\mathrm\{V")
    )
    current = slip * volts / resistance
    letters = [re.search(rf"([A-C])\. {option}", text)[1] for option in ("Ohm", "Copper", "Iron", "Glass")]
    return cloze, [f"{current:.4g}", f"{current**2 * resistance:.4g}", "2e-11", "yes", *letters]


def lever(cloze):
    return cloze, [str(2 * int(re.search(r"(\d+)\\,\\mathrm\{N", cloze.text)[1]))]


def totals(graded):
    return {script.student.id: (script.total, script.pending, script.possible) for script in graded.scripts}


def verdicts(script):
    return {mark.label: mark.verdict for mark in script.marks}


@pytest.fixture
def sat(tmp_path):
    """Each student drew from other students' papers. s1 slips once, s2 answers nothing, s3 is absent."""
    folder, found = set_quiz(tmp_path)
    attempts = {
        "s0@example.edu": [lever(found["lever"][1]), circuit(found["circuit"][2])],
        "s1@example.edu": [circuit(found["circuit"][3], slip=1.3), lever(found["lever"][0])],
        "s2@example.edu": [(found["circuit"][3], []), (found["lever"][0], [""])],
    }
    return folder, write_report(tmp_path / "responses.csv", attempts), attempts


def test_a_slip_that_costs_two_steps_in_moodle_costs_one_when_regraded(sat):
    folder, report, attempts = sat
    cloze, typed = attempts["s1@example.edu"][0]
    assert [gap.mark(text)[0] for gap, text in zip(cloze.gaps, typed, strict=True)] == [
        0,
        0,
        1,
        1,
        1,
        1,
        1,
        1,
    ]
    graded = grade(folder, [report])
    assert totals(graded) == {"s0": (5, 0, 5), "s1": (4.25, 0, 5), "s2": (0, 0, 5)}
    assert [verdicts(graded.scripts[1])[label] for label in ("1.I", "1.P")] == ["wrong", "follow_through"]
    assert [student.id for student in graded.absent] == ["s3"]
    (notice,) = graded.notices
    assert "out of 5, not 7" in notice


def test_the_marks_go_back_to_moodle_after_the_report_has_gone(sat, tmp_path):
    folder, report, _ = sat
    first = grade(folder, [report])
    report.unlink()
    assert totals(grade(folder)) == totals(first)
    roster = tmp_path / "participants.csv"
    roster.write_text(
        "First name,Last name,Email address\n" + "".join(f"A,B{n},s{n}@example.edu\n" for n in range(4))
    )
    gradebook(folder, "moodle", tmp_path / "back.csv", roster=roster)
    rows = list(csv.DictReader((tmp_path / "back.csv").read_text("utf-8-sig").splitlines()))
    assert [(row["Email address"], float(row["Homework"])) for row in rows[:2]] == [
        ("s0@example.edu", 5),
        ("s1@example.edu", 4.25),
    ]


def test_an_override_can_give_all_of_a_blanks_points(sat):
    folder, report, _ = sat
    grade(folder, [report])
    (made,) = adjust(folder, override=("s1", "1.I", 0.75), reason="Misprint")
    assert made.points == 0.75
    assert totals(grade(folder))["s1"] == (5, 0, 5)


def test_codes_and_the_order_of_blanks_outlast_an_amendment_and_a_longer_roster(sat, tmp_path):
    folder, report, _ = sat
    record = read_record(folder)
    # The first blank loses its points, and a step is put in ahead of it.
    rubric = re.sub(r"  I:\n.*?  P: 1", "  P: 2", RUBRIC, flags=re.DOTALL)
    template = CIRCUIT.replace("      I: {", "      G: {solve: G = 1/R, unit: A/V}\n      I: {")
    exam = write_exam(tmp_path, **BOTH, circuit=template, rubric=rubric)
    store(tmp_path, deal(exam, students=students(9), earlier=revised(record, exam, record.exam)[0]))
    graded = grade(folder, [report])
    assert graded.record.revision == 2
    assert totals(graded) == {"s0": (5.25, 0, 5.25), "s1": (5.25, 0, 5.25), "s2": (0, 0, 5.25)}
    assert verdicts(graded.scripts[1])["1.P"] == "follow_through"


def test_blanks_whose_whole_part_has_lost_its_points_are_passed_over(sat, tmp_path):
    folder, report, _ = sat
    record = read_record(folder)
    exam = write_exam(tmp_path, **BOTH, rubric=RUBRIC.partition("\nc:")[0])
    store(tmp_path, revised(record, exam, record.exam)[0])
    assert totals(grade(folder, [report]))["s0"] == (3, 0, 3)


@pytest.mark.parametrize("other", [{"seed": 2}, {"problems": "[circuit, lever, essay]"}])
def test_a_report_from_another_exam_is_refused(sat, tmp_path, other):
    folder, _ = set_quiz(tmp_path / "other", **other)
    with pytest.raises(InputError, match=r"responses.csv:2: question 1 .* not from this exam"):
        grade(folder, [sat[1]])
    assert not (folder / "grades.csv").exists()


def test_a_report_without_question_text_names_the_box_to_tick(sat):
    folder, report, attempts = sat
    with pytest.raises(InputError, match='tick "question text"'):
        grade(folder, [write_report(report, attempts, question_text=False)])


def test_other_questions_and_missing_problems_are_reported_and_left_out(sat):
    folder, report, attempts = sat
    own = ("What did you learn?", ["Nothing"])
    graded = grade(folder, [write_report(report, {"s0@example.edu": [own, attempts["s0@example.edu"][0]]})])
    assert totals(graded) == {"s0": (1, 0, 1)}
    assert "did not export are not marked: 1" in graded.notices[0]
    assert "circuit is not in the attempt of anyone" in graded.notices[-1]
    with pytest.raises(InputError, match="none came from stepmark export"):
        grade(folder, [write_report(report, {"s0@example.edu": [own]})])


def test_two_variants_of_a_problem_and_two_sources_for_a_student_are_refused(sat, tmp_path):
    folder, report, attempts = sat
    sheet = tmp_path / "typed.csv"
    sheet.write_text("student_id,problem,item,answer\ns0,1,I,3\n")
    with pytest.raises(InputError, match=r"s0 has answers at .*typed.csv"):
        grade(folder, [report, sheet])
    twice = [attempts["s0@example.edu"][0], attempts["s1@example.edu"][1]]
    with pytest.raises(InputError, match="question 2 is a second variant of lever"):
        grade(folder, [write_report(report, {"s0@example.edu": twice})])


def test_a_student_who_sat_on_paper_is_marked_beside_those_who_sat_online(sat, tmp_path):
    folder, report, _ = sat
    sheet = tmp_path / "typed.csv"
    sheet.write_text("student_id,1.Q,2.Q\ns3,2e-11,2e-11\n")
    found = totals(grade(folder, [sheet, report], pending_zero=True))
    assert (found["s0"], found["s3"]) == ((5, 0, 5), (0.25, 0, 7))


def test_an_unfinished_ordering_and_a_response_with_extra_parts_go_to_review(sat):
    folder, report, attempts = sat
    (moment, _), (cloze, typed) = attempts["s0@example.edu"]
    given = [(moment, ["5; part 2: 7"]), (cloze, [*typed[:-2], "", typed[-1]])]
    (script,) = grade(folder, [write_report(report, {"s0@example.edu": given})]).scripts
    assert [label for label, verdict in verdicts(script).items() if verdict == "review"] == ["1.rank", "2.M"]


def test_every_member_of_a_pool_is_out_of_the_same_points_with_no_roster_at_all(tmp_path):
    exam = write_exam(tmp_path, "[{one_of: [circuit, lever], points: 6}]")
    folder = store(tmp_path, replace(deal(exam, versions=8), revision=3))
    found = {
        cloze.name.split()[0]: cloze for cloze in read_moodle(export(folder, "moodle").path.read_bytes())
    }
    attempts = {"a@example.edu": [circuit(found["circuit"])], "b@example.edu": [lever(found["lever"])]}
    graded = grade(folder, [write_report(tmp_path / "responses.csv", attempts)])
    assert totals(graded) == {"a@example.edu": (6, 0, 6), "b@example.edu": (6, 0, 6)}
