import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from stepmark.errors import InputError
from stepmark.exam.compose import question_content, question_key
from stepmark.exam.deal import deal, version_name
from stepmark.exam.load import load_exam
from stepmark.exam.record import read_record, record_bytes
from stepmark.students import Student
from stepmark.text import to_plain

FALL = """
title: Fall
given:
  g: {example: 9.81 m/s^2, draw: 1 to 20 step 0.01}
  h: {example: 10 m, draw: 1 to 99 step 1}
  m: {example: 2 kg, draw: 1 to 9 step 1, label: Mass}
statement: It falls {{ h }} under {{ g }}.
parts:
  a:
    ask: How fast does {{ m }} land?
    steps:
      t: {solve: h = g*t^2/2, root: positive, unit: s}
      v: {solve: v = g*t, unit: m/s}
  b:
    setup: It lands in sand.
    ask: Explain.
    steps:
      story: {judge: explanation, why: Friction.}
  c:
    ask: Find the energy lost.
    steps:
      E: {solve: E = m*v^2/2, unit: J}
"""
STUDENTS = [Student(f"s{n}", f"Sample {n}") for n in range(12)]


@pytest.fixture
def exam(put):
    put("templates/fall.yaml", FALL)
    put("templates/drop.yaml", FALL)
    put("templates/essay.yaml", "title: Essay\nparts: {a: {ask: Why?, steps: {why: {judge: explanation}}}}")
    return lambda problems, more="": load_exam(
        put("exam.yaml", f"title: T\nseed: 7\n{more}\nproblems: {problems}")
    )


def printed(record):
    return {p.name: [(q.task.key, q.given, q.orders) for q in p.questions] for p in record.papers}


@pytest.mark.parametrize("versions", [0, 3])
def test_papers_survive_reordering_and_extending_the_roster(exam, versions):
    loaded = exam("[fall, {one_of: [drop, heated_wall], points: 5}]", "shuffle: true")
    few = printed(deal(loaded, students=STUDENTS[:6], versions=versions))
    all_of_them = printed(deal(loaded, students=STUDENTS[::-1], versions=versions))
    assert few.items() <= all_of_them.items()
    assert len({repr(paper) for paper in all_of_them.values()}) == (versions or 12)


def test_a_problems_numbers_do_not_depend_on_the_other_problems(exam):
    alone, among = (deal(exam(problems)).papers[0].questions[-1] for problems in ("[fall]", "[drop, fall]"))
    assert alone.given == among.given


def test_shuffle_and_pools_vary_across_a_class(exam):
    record = deal(exam("[essay, {one_of: [fall, drop]}]", "shuffle: true"), students=STUDENTS)
    assert {paper.questions[0].task.key for paper in record.papers} == {"essay", "fall", "drop"}


def test_versions_are_lettered_past_z():
    assert [version_name(n) for n in (0, 25, 26, 27, 702)] == ["A", "Z", "AA", "AB", "AAA"]


def test_values_from_parts_left_out_are_printed_and_solved_from_as_printed(exam):
    loaded = exam("[{use: fall, parts: [c]}]")
    question = deal(loaded, example=True).papers[0].questions[0]
    (part,) = question_content(loaded, question).parts
    assert [to_plain(text) for text in part.setup] == ["It lands in sand."]
    assert [to_plain(text) for text in part.supplied] == ["Mass: m = 2 kg", "v = 14.01 m/s"]
    assert question.variant.values["E"] == pytest.approx(14.01**2)
    assert loaded.points == 1


def test_points_rescale_in_proportion(exam):
    (entry,) = exam("[{use: fall, points: 10}]").entries
    assert [item.points for item in entry.tasks[0].items] == [2.5] * 4
    assert entry.tasks[0].items[2].criteria[0].points == 2.5


def test_with_final_boxes_points_ride_on_the_answer(exam):
    items = exam("[fall]", "boxes: final").entries[0].tasks[0].items
    assert [(i.name, i.points, i.carries) for i in items] == [
        ("v", 2, ("t",)),
        ("story", 1, ()),
        ("E", 1, ()),
    ]


def test_skipping_judged_items_drops_empty_parts_and_problems(exam):
    loaded = exam("[fall, essay]", "judged: skip")
    assert [entry.tasks[0].parts for entry in loaded.entries] == [("a", "c")]
    assert "essay is left with nothing to mark" in loaded.notices[0]


def test_all_of_an_exams_faults_are_reported_in_one_run(exam):
    with pytest.raises(InputError) as caught:
        exam(
            "\n- fal\n- {use: fall, parts: [z]}\n- one_of: [drop, essay]\n- {use: drop, set: {hh: 2 m}}",
            "titel: x",
        )
    said = [(fault.place.line, fault.message) for fault in caught.value.faults]
    expected = {
        3: "did you mean title",
        5: "did you mean fall",
        6: "no part 'z'",
        7: "unequal",
        8: "did you mean h",
    }
    assert [line for line, _ in said] == list(expected)
    assert all(expected[line] in message for line, message in said)


def test_the_accepted_interval_is_rounded_inwards(exam):
    loaded = exam("[fall]")
    key = question_key(loaded, deal(loaded, example=True).papers[0].questions[0])
    # The time is sqrt(20/9.81) = 1.42784 s, so 2 % runs from 1.39929 to 1.45640.
    assert [end.split("\\")[0] for end in key.parts[0][1][0].interval] == ["1.4", "1.456"]


def test_a_record_opens_after_its_templates_have_gone(exam):
    record = deal(exam("[{use: fall, parts: [c]}, heated_wall]"), students=STUDENTS[:2], spares=1)
    Path("record.json").write_bytes(record_bytes(replace(record, origin=("final",))))
    shutil.rmtree("templates")
    again = read_record(Path())
    assert printed(again) == printed(record)
    assert again.papers[1].questions[0].variant.values == record.papers[1].questions[0].variant.values
    assert record_bytes(again) == Path("record.json").read_bytes()


@pytest.mark.parametrize(
    ("damage", "complaint"),
    [
        (lambda data: data.update(format=4), "later stepmark"),
        (lambda data: data.pop("papers"), "damaged"),
        (lambda data: data["papers"][0].update(stem="../x"), "damaged"),
        (lambda data: data["papers"][0]["questions"][0]["given"].update(h="tall"), "damaged"),
        (lambda data: data["sources"].pop("templates/fall.yaml"), "no problem named 'fall'"),
    ],
)
def test_a_damaged_record_is_refused_clearly(exam, damage, complaint):
    data = json.loads(record_bytes(deal(exam("[fall]"))))
    damage(data)
    Path("record.json").write_text(json.dumps(data))
    with pytest.raises(InputError, match=complaint):
        read_record(Path())


def test_two_numbers_that_a_part_works_out_separately_both_keep_their_boxes(put):
    steps = "{A: {solve: A = a^2}, V: {solve: V = A*a}, P: {solve: P = 4*a}, big: {decide: a > 1}}"
    parts = f"parts: {{a: {{ask: Measure it., steps: {steps}}}}}"
    put("templates/cube.yaml", f"title: Cube\ngiven: {{a: 2}}\nstatement: Its side is {{{{ a }}}}.\n{parts}")
    (entry,) = load_exam(put("exam.yaml", "title: Quiz\nboxes: final\nproblems: [cube]")).entries
    assert [(item.name, item.points) for item in entry.tasks[0].items] == [("V", 2), ("P", 1), ("big", 1)]
