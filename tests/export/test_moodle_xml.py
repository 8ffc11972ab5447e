import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from quiz_readers import Markup, read_moodle
from quiz_samples import CIRCUIT, RUBRIC, example, students, write_exam
from stepmark.exam.deal import deal
from stepmark.exam.load import load_exam
from stepmark.export import moodle_xml
from stepmark.export.moodle_xml import weights


def cloze_of(folder, **changes):
    (cloze,) = read_moodle(moodle_xml(example(folder, **changes)).data)
    return cloze


def earned(gap, *typed):
    return [gap.mark(text)[0] for text in typed]


def test_a_blank_takes_two_per_cent_either_way_however_small_the_number(tmp_path):
    current, _, charge, *_ = cloze_of(tmp_path).gaps
    assert earned(current, "2.939", "2.94", "3.06", "3.061") == [0, 1, 1, 0]
    assert earned(charge, "1.959e-11", "1.96e-11", "2.04e-11", "2.041e-11", "0") == [0, 1, 1, 0, 0]


def test_known_mistakes_earn_their_credit_and_feedback(tmp_path):
    current, _, _, _, law, *_ = cloze_of(tmp_path).gaps
    assert current.mark("48") == (0.5, "Divide by the resistance.")
    assert sorted(feedback for _, _, feedback in law.alternatives) == ["", "", "That is for springs."]


def test_formula_points_ride_on_the_value_and_an_ordering_shares_its_points(tmp_path):
    # 0.75, 1, 0.25, 0.5, 0.5 and three thirds, in twelfths.
    assert [gap.weight for gap in cloze_of(tmp_path).gaps] == [9, 12, 3, 6, 6, 4, 4, 4]


@pytest.mark.parametrize(
    ("points", "whole"),
    [([0.25, 0.5, 1.25], [1, 2, 5]), ([20 / 7, 30 / 7], [2, 3]), ([5], [1]), ([1e-6, 1], [1, 10_000])],
)
def test_weights_are_small_whole_numbers_in_proportion(points, whole):
    assert weights(points) == whole


def test_a_second_method_is_accepted_with_what_follows_from_it_and_so_is_either_sign(tmp_path):
    more = "    either_sign: true\n    also: [{solve: I = 1.1*V/R, say: Warm.}]\n    mistakes:"
    current, power, *_ = cloze_of(tmp_path, rubric=RUBRIC.replace("    mistakes:", more, 1)).gaps
    assert earned(current, "3", "-3", "3.3", "-3.3", "3.15") == [1, 1, 1, 1, 0]
    assert earned(power, "36", "43.56", "40", "-36") == [1, 1, 0, 0]


def test_a_mistake_in_a_step_with_no_box_is_recognised_in_the_answer_that_follows(tmp_path):
    circuit = CIRCUIT.replace("answers: [Q]", "answers: [P, Q]")
    power = cloze_of(tmp_path, circuit=circuit, settings="title: T\nboxes: final").gaps[0]
    assert power.mark(str(48**2 * 4)) == (0, "Divide by the resistance.")


def test_an_authors_text_is_never_taken_for_a_blank_or_for_markup(tmp_path):
    text = "{1:NM:=5} {#1} ]]> <script> a~b & c} #2"
    cloze = cloze_of(
        tmp_path,
        circuit=CIRCUIT.replace("Answer these.", "'{1:NM:=5} {&#35;1} ]]> <script> a~b & c} #2'"),
        rubric=RUBRIC.replace(
            "Divide by the resistance.", r"'{1:NM:=5} {&#35;1} ]]> <script> a~b & c} #2 $\{a\}_{b}$'"
        ),
        settings='title: "/a/b <i>/"\nwords: {"yes": "=o~u}i#", "no": "%50%\\\\"}',
    )
    assert len(cloze.gaps) == 8
    assert text in Markup(cloze.text).text
    assert Markup(cloze.gaps[0].mark("48")[1]).text == text + r" \(\{a\}_{b}\)"
    assert [(part, Markup(word).text.strip()) for part, word, _ in cloze.gaps[3].alternatives] == [
        (1, "=o~u}i#"),
        (0, "%50%\\"),
    ]
    assert cloze.category == ["/a/b <i>/ (revision 1)", "1 Resistor"]


def test_decimal_commas_are_printed_but_never_put_inside_a_blank(tmp_path):
    circuit = CIRCUIT.replace("example: 12 V", "example: 12.5 V")
    cloze = cloze_of(tmp_path, circuit=circuit, settings="title: T\ndecimal: comma")
    assert "12{,}5" in cloze.text
    assert cloze.gaps[0].alternatives[0][1] == "3.125:0.0625"


def test_a_part_with_no_blank_keeps_its_text_and_the_solution_is_general_feedback(tmp_path):
    cloze = cloze_of(tmp_path)
    assert "running clockwise.\nWork this part on paper." in Markup(cloze.text).text
    assert "One loop." in cloze.feedback
    assert r"36\,\mathrm{W}" in cloze.feedback


def test_versions_dealt_to_many_students_are_exported_once_in_a_category_for_each_problem(tmp_path):
    exam = write_exam(tmp_path, "[circuit, lever]", "title: Homework\nshuffle: true")
    record = replace(deal(exam, students=students(40), versions=3), revision=2)
    found = read_moodle(moodle_xml(record).data)
    assert [cloze.category[1] for cloze in found] == ["1 Resistor"] * 3 + ["2 Lever"] * 3
    assert {cloze.category[0] for cloze in found} == {"Homework (revision 2)"}


def test_a_large_class_is_cut_to_fifty_variants_unless_more_are_asked_for(tmp_path):
    record = deal(write_exam(tmp_path, "[lever]"), students=students(70))
    distinct = len({paper.questions[0].given["F"] for paper in record.papers})
    quiz = moodle_xml(record)
    assert len(read_moodle(quiz.data)) == 50
    assert f"--limit {distinct} exports them all" in quiz.losses[-1]
    assert len(read_moodle(moodle_xml(record, 1000).data)) == distinct
    assert b"Sample" not in quiz.data


def test_the_account_gives_the_marks_to_set_and_the_points_lost(tmp_path):
    quiz = moodle_xml(example(tmp_path, problems="[{use: circuit, points: 12}, essay]"))
    assert quiz.points == 8
    assert "  1 Resistor: 1 variant; set its mark to 8" in quiz.setup
    assert quiz.losses[:2] == (
        "Problem 1, circuit: judged items (drawing) worth 4; it is out of 8, not 12.",
        "Problem 2, essay: judged items (why) worth 1; the problem is left out.",
    )
    assert all(word in " ".join(quiz.losses) for word in ("Units", "Follow-through", "formula points"))


def test_nothing_is_left_for_the_emoticon_filter(put):
    steps = "{h: {solve: h = 2*x, why: 'Doubling (n) times.'}}"
    parts = (
        f"{{g: {{ask: Wait., steps: {{s: {{judge: sketch}}}}}}, h: {{ask: 'Find $f(y)$.', steps: {steps}}}}}"
    )
    put("templates/one.yaml", f"title: One\ngiven: {{x: 2}}\nparts: {parts}")
    data = moodle_xml(deal(load_exam(put("exam.yaml", "title: T\nproblems: [one]")))).data
    text = "".join(ElementTree.fromstring(data).itertext())
    shielded = re.findall('<span class="nolink">(.*?)</span>', text)
    assert {r"\(f(y)\)", "(h)"} <= set(shielded)
    assert any(each.endswith(" (h)") and "SM1-" in each for each in shielded)
    assert not re.search(r"\([hny]\)", re.sub('<span class="nolink">.*?</span>', "", text))
