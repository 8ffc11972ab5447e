"""Giving, dropping and overriding marks."""

import pytest
from typer.testing import CliRunner

from classroom import RIGHT, RUBRIC, SLIPPED, contents, issue, rows, totals, wide, write_exam
from stepmark.cli import app
from stepmark.commands.adjust import adjust
from stepmark.commands.amend import amend
from stepmark.commands.build import build
from stepmark.commands.grade import grade
from stepmark.errors import InputError

pytestmark = pytest.mark.usefixtures("put")


@pytest.fixture
def sat():
    issue()
    grade("out", [wide(s1=RIGHT, s2=SLIPPED)])


def scores():
    return [(script.total, script.possible) for script in grade("out").scripts]


@pytest.mark.parametrize("name", ["1.I", "heater.I"])
def test_a_gift_reaches_everyone_who_sat_and_nobody_absent(sat, name):
    adjust("out", give=[name], reason="Misprint")
    grade("out")
    assert totals() == {"s1": "8", "s2": "8", "s3": ""}
    assert [(r["student_id"], r["why"]) for r in rows("out/changes.csv")] == [
        ("s2", "given to everyone: Misprint")
    ]


def test_a_dropped_item_leaves_both_the_total_and_what_is_possible(sat):
    adjust("out", drop=["1.I"])
    assert scores() == [(7, 7), (7, 7)]


def test_an_override_outranks_a_gift_and_can_be_undone(sat):
    adjust("out", give=["1.I"])
    *_, last = adjust("out", override=("s2@example.edu", "1.I", 0.25), reason="Appeal")
    assert (last.student, last.item, last.points) == ("s2", "heater.I", 0.25)
    assert scores() == [(8, 8), (7.25, 8)]
    assert [each.change for each in adjust("out", undo=[last.number])] == ["give"]
    assert scores() == [(8, 8), (8, 8)]


def test_giving_a_dropped_item_takes_the_drop_back(sat):
    adjust("out", drop=["1.I"])
    assert [each.change for each in adjust("out", give=["1.I"])] == ["give"]


def test_adjustments_survive_new_answers_and_an_amendment():
    build(write_exam(), "out", roster="roster.csv", example=True)
    grade("out", [wide(s1=SLIPPED)])
    adjust("out", give=["1.drawing"], drop=["2.M"])
    adjust("out", override=("s1", "1.I", 0.5), reason="Appeal")
    grade("out", [wide(s1=SLIPPED | {"1.drawing": ""})])
    assert scores() == [(6.5, 7)]
    write_exam(rubric=RUBRIC.replace("    value: 1\n", "    value: 4\n"))
    amend("out")
    assert scores() == [(8, 10)]  # The override is still half of its item.


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"give": ["1.I", "1.Z"]}, "the exam has no item 1.Z"),
        ({"give": ["P"]}, "did you mean 1.P or heater.P"),
        ({"give": ["1.I"], "drop": ["heater.I"]}, "both given and dropped"),
        ({"override": ("s2", "1.I", 1.5), "reason": "x"}, "is worth 1; give from 0 to that"),
        ({"override": ("s2", "1.I", float("nan")), "reason": "x"}, "is worth 1"),
        ({"override": ("s2", "1.I", 1)}, "needs a reason"),
        ({"override": ("s3", "1.I", 1), "reason": "x"}, "s3 has no answers yet"),
        ({"override": ("s9", "1.I", 1), "reason": "x"}, "no student s9"),
        ({"undo": [7]}, "no adjustment in force has the number 7"),
    ],
)
def test_a_refused_command_changes_nothing(sat, change, message):
    before = contents()
    with pytest.raises(InputError, match=message):
        adjust("out", **change)
    assert contents() == before


def test_a_shuffled_exams_problems_must_be_named_not_numbered():
    issue(write_exam("[lever, crank]", "shuffle: true"))
    with pytest.raises(InputError, match=r"shuffled.*lever\.M or crank\.M"):
        adjust("out", give=["1.M"])
    assert [each.item for each in adjust("out", give=["crank.M"])] == ["crank.M"]


def test_a_drop_may_not_leave_a_pool_uneven():
    issue(write_exam("[heater, {one_of: [lever, crank]}]"))
    with pytest.raises(InputError, match="different totals"):
        adjust("out", drop=["lever.M"])
    assert [each.item for each in adjust("out", drop=["2.M"])] == ["lever.M", "crank.M"]


def test_the_listing_says_when_a_steps_formula_was_not_included(sat):
    output = CliRunner().invoke(app, ["adjust", "out", "--give", "1.E", "--reason", "Misprint"]).output
    assert "give heater.E (Misprint)" in output
    assert "heater.E.formula is an item of its own" in output
    assert [each.apart for each in adjust("out", give=["1.E.formula"])] == ["", ""]


def test_an_override_takes_a_decimal_comma(sat):
    command = ["adjust", "out", "--reason", "Appeal", "--override", "s2", "1.I"]
    assert CliRunner().invoke(app, [*command, "0,5"]).exit_code == 0
    assert scores()[1] == (7.5, 8)
    with pytest.raises(InputError, match="'half' is not a number of points"):
        adjust("out", override=("s2", "1.I", "half"), reason="Appeal")
