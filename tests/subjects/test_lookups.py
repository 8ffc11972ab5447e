"""Tables of two dimensions, tables read backwards, and lookups inside an equation."""

import pytest

from stepmark.errors import InputError
from stepmark.exam.datasheet import data_sheet
from stepmark.problem.presenting.working import working

# h = 100 p + 2 T + p T/10, which is linear along each axis; and the second block starts at a higher T.
GRID = """
p [bar],T [degC],h [kJ/kg],s [kJ/(kg K)]
1,100,310,1.0
1,200,520,2.0
1,300,730,3.0
3,150,645,1.2
3,200,760,1.7
3,300,990,2.7
"""
LINE = """
T [degC],p [kPa],h [kJ/kg],u [J]
0,1,40,5
10,2,30,7
20,4,10,6
"""


@pytest.fixture(autouse=True)
def tables(put):
    put("templates/tables/grid.csv", GRID)
    put("templates/tables/line.csv", LINE)


GIVEN = "{p: 2 bar, T: 250 degC, s: 2.35 kJ/(kg K), q: 3 kPa, h: 35 kJ/kg}"


@pytest.mark.parametrize(
    ("step", "expected"),
    [
        ("lookup: grid.h, at: [p, T]", 750),
        ("lookup: grid.h, at: [T, p]", 750),
        ("lookup: grid.h, at: {T: T, p: 1 bar}", 625),
        ("lookup: grid.h, at: [3 bar, 150 degC]", 645),
        ("lookup: grid.T, at: [3 bar, s]", 265),
        ("lookup: grid.h, at: {p: 1 bar, s: s}", 593.5),
        ("lookup: grid.p, at: {T: 200 degC, h: 640 kJ/kg}", 2),
        ("lookup: line.T, at: q", 15),
        ("lookup: line.p, at: {h: h}", 1.5),
        ("solve: 'y = 2*grid.h(p, T)', unit: kJ/kg", 1500),
        ("solve: y = line.h(5 degC) - line.h(line.T(q)), unit: kJ/kg", 15),
        ("solve: line.h(y) = h, unit: degC", 5),
    ],
)
def test_a_table_is_read_at_any_of_its_columns(sit, step, expected):
    variant = sit(GIVEN, f"y: {{{step}}}").question.variant
    step = variant.problem.steps["y"]
    assert step.unit.from_si(variant.values["y"]) == pytest.approx(expected)
    assert working(variant.problem, step, variant.values)[-1].role == "result"


@pytest.mark.parametrize(
    ("step", "cure"),
    [
        ("lookup: grid.h, at: p", r"two dimensions; give both places, as in at: \[p, T\]"),
        ("lookup: line.h, at: [p, T]", "one dimension"),
        ("lookup: grid.h, at: [p, 120 degC]", "outside the rows of the table grid"),
        ("lookup: grid.T, at: {h: h, s: s}", "must be p or T"),
        ("lookup: line.T, at: {u: 6 J}", "does not rise or fall steadily"),
        ("lookup: line.T, at: {x: q}", "no column 'x'"),
        ("lookup: line.T, at: {T: T}", "cannot be read at T itself"),
        ("lookup: grid.h, at: [[p], T]", "one place, "),
        ("solve: y = line.h(30 degC), unit: kJ/kg", "outside the rows of the table line"),
        ("solve: y = lime.h(T), unit: kJ/kg", "did you mean line"),
    ],
)
def test_a_lookup_that_cannot_be_made_is_refused_with_its_cure(sit, step, cure):
    with pytest.raises(InputError, match=cure):
        sit(GIVEN, f"y: {{{step}}}")


def test_the_key_interpolates_in_each_block_and_then_between_them(sit):
    variant = sit(GIVEN, "y: {lookup: grid.h, at: [p, T]}").question.variant
    low, high, _, between, _ = (
        "".join(line.pieces) for line in working(variant.problem, variant.problem.steps["y"], variant.values)
    )
    assert r"520{}+ \frac{250{}- 200}{300{}- 200}{}\times (730{}- 520){}= 625" in low
    assert "= 875" in high
    assert between == r"{}= 625{}+ \frac{2{}- 1}{3{}- 1}{}\times (875{}- 625)"


def test_a_lookup_inside_an_equation_has_no_box_and_puts_its_columns_on_the_data_sheet(sit):
    sitting = sit(GIVEN, "y: {solve: 'y = grid.h(p, s) + line.h(q)', unit: kJ/kg}")
    assert [item.name for item in sitting.question.task.items] == ["y"]
    sheet = data_sheet(sitting.exam, [sitting.question.task])
    assert [table.symbols for table in sheet.tables] == [("T", "h", "s")] * 2 + [("T", "p", "h")]
    assert sheet.tables[1].rows[0] == ("150", "645", "1.2")


def test_an_equation_takes_the_value_that_the_student_looked_up(sit):
    sitting = sit(GIVEN, "x: {lookup: line.h, at: q}", "y: {solve: y = 3*line.h(q), unit: kJ/kg}")
    assert sitting.verdicts({"x": 23, "y": 69})["y"] == "follow_through"


def test_the_wrong_block_of_a_table_is_named_as_the_slip(sit):
    steps = [f"{n}_1: {{lookup: grid.{n}, at: [1 bar, T]}}" for n in "hs"]
    steps += ["y: {solve: y = h_1/h}", "z: {solve: z = s_1/s}"]
    # At 3 bar, h = 875 and s = 2.2.
    marks = sit(GIVEN, *steps, rubric="{y: 1, z: 1}").marks({"y": "25.0", "z": "0.936"})
    assert "as the table gives at 3 bar and 250 °C" in marks["y"].note
    assert marks["z"].points == 1


def test_a_pair_of_places_that_stands_twice_is_refused(sit, put):
    put("templates/tables/grid.csv", GRID + "3,300,991,2.7\n")
    with pytest.raises(InputError, match=r"grid.csv:8: an earlier row has the same p and T"):
        sit(GIVEN, "y: {lookup: grid.h, at: [p, T]}")
