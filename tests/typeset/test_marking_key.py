"""The marker's key, and what the worked key says of a second method."""

import re
from pathlib import Path

import pytest

from classroom import HEATER, write_exam
from printed_pages import page_texts
from stepmark.commands.build import build

RUBRIC = """
a:
  I: {value: 1, also: [{solve: I = 2*V/(2*R), say: By halves.}]}
  P: {value: 2, also: [{solve: P = I^2*R/2, say: For half of the time.}]}
  E: {value: 1, formula: 1}
b:
  drawing: {criteria: [{points: 1.5, say: A closed loop.}, {points: 0.5, say: A labelled source.}]}
"""


def squeezed(path):
    return ["".join(page.split()) for page in page_texts(path)]


@pytest.mark.parametrize("layout", ["booklet", "compact"])
def test_every_answer_that_earns_the_points_is_given_once_with_its_interval(put, layout):
    build(write_exam("[heater]", f"layout: {layout}", rubric=RUBRIC), "out", example=True)
    (page,) = squeezed("out/marking-key.pdf")
    for said in ("3A2.94to3.06", "36W35.28to36.72", "or18W17.64to18.36", "E=Pt", "Aclosedloop.[1.5]"):
        assert page.count(said) == 1
    assert "[2]1.P" in page
    key = "".join(squeezed("out/keys/A.pdf"))
    assert re.findall("Alsoaccept(.)", key) == ["P"]
    assert "Anothermethod:Byhalves." in key


def test_another_value_of_a_step_with_no_box_is_worked_through_to_the_boxes(put):
    rubric = "a:\n  P: {value: 0, also: [{solve: P = I^2*R/2, say: For half of the time.}]}\n  E: 1\n"
    build(write_exam("[heater]", rubric=rubric), "out", example=True)
    (page,) = squeezed("out/marking-key.pdf")
    assert "360J352.8to367.2[1]1.Eor180J176.4to183.6" in page
    assert "18W" not in page


def test_the_class_is_in_the_order_of_the_print_files_and_a_late_student_joins_it(put):
    def names(path):
        return [re.search("Zoe|Tam|Ann|Lee", page)[0] for page in page_texts(path) if page]

    people = "id,name,seat,extra_time\ns1,Zoe,10,\ns2,Ann,1,25%\ns3,Tam,8,\n"
    exam = write_exam("[lever]", "layout: compact")
    build(exam, "out", roster=put("class.csv", people), order_by="seat")
    pile = names("out/print.pdf") + names("out/print-apart.pdf")
    assert pile == names("out/marking-key.pdf") == ["Tam", "Zoe", "Ann"]
    build("out", roster=put("class.csv", people + "s4,Lee,9,\n"))
    assert names("out/marking-key.pdf") == ["Tam", "Lee", "Zoe", "Ann"]
    assert len(page_texts("out/marking-key.pdf")) == 4


def test_a_compact_exam_has_each_students_numbers_apart_and_the_shared_reasons_once(put):
    heater = HEATER.replace("P: {solve", "P: {why: Joule found it., solve")
    heater = heater.replace("E: {solve", "E: {why: 'It is on for {{ t }}.', solve")
    exam = write_exam("[{one_of: [heater, lever], points: 6}]", "layout: compact", heater=heater)
    build(exam, "out", versions=6, example=True)
    keys = ["".join(squeezed(path)) for path in Path("out/keys").iterdir()]
    heaters = [key for key in keys if "Heater" in key]
    assert 1 < len(heaters) < 6
    for key in heaters:
        assert "=32×4=36W" in key
        assert "Itisonfor10s" in key
        assert "Joule" not in key
    full = "".join(squeezed("out/full-key.pdf"))
    for said in ("Joulefoundit", "Oneloopwilldo", "nottheproduct", "Aclosedloop", "Lever"):
        assert full.count(said) == 1
