"""Roots, tables, choices and orders are marked and followed like any other step."""

import pytest

from small_problems import scored

SPECIAL = """
title: Special functions
given: {a: 2, b: 4}
parts:
  a:
    ask: Go.
    steps:
      x: {solve: x = b/a}
      root: {solve: root*tan(root) = x, between: [0, pi/2]}
      bessel: {solve: bessel = I0(x)}
      area: {solve: 'area = quadrature(exp(-u^2), u, 0, x/2)'}
symbols: {u: 1}
"""


def test_roots_bessel_functions_and_integrals_follow_through(sit):
    # From tables: z tan z = 1 at 0.8603, I0(1) = 1.2661, and erf(0.5) sqrt(pi)/2 = 0.4613.
    found = scored(sit(SPECIAL), {"x": 1, "root": 0.860, "bessel": 1.27, "area": 0.461})
    assert found == [("wrong", 0), *[("follow_through", 1)] * 3]


def test_either_band_of_a_table_follows_from_a_number_rounded_onto_their_edge(put, sit):
    put("templates/tables/bands.csv", "# title: Bands\nx from,x to,c\n1,10,2\n10,100,7\n")
    steps = "{x: {solve: x = 2*a}, c: {lookup: bands.c, at: x}}"
    sitting = sit(f"title: B\ngiven: {{a: 2}}\nparts: {{a: {{ask: Go., steps: {steps}}}}}")
    found = [sitting.verdicts({"x": x, "c": c})["c"] for x, c in (("10.0", 7), ("10.0", 4), ("9.99", 7))]
    assert found == ["follow_through", "wrong", "wrong"]
    sitting = sit(f"title: B\ngiven: {{a: 20}}\nparts: {{a: {{ask: Go., steps: {steps}}}}}")
    assert sitting.verdicts({"x": "10.0", "c": 2})["c"] == "follow_through"


CHOICES = """
title: Choices
given: {a: 3, b: 4}
parts:
  a:
    ask: Go.
    steps:
      x: {solve: x = a*b}
      size: {options: {small: Small, large: Large}, answer: {small: x < 20, large: x >= 20}, shuffle: false}
      law: {options: {square: Square law, cube: Cube law, flat: No law}, answer: square, shuffle: false}
      y: {solve: y = a^2, needs: [law]}
      rank: {order: {ant: Ant, cat: Cat, cow: Cow, whale: Whale}}
"""
CHOICES_RUBRIC = """
a:
  x: 1
  size: 1
  law: {value: 1, mistakes: [{answer: cube, say: That is for volumes., credit: 0.5}]}
  y: {value: 1, mistakes: [{solve: y = a^3, say: Cubed., follows: {law: cube}}]}
  rank: {value: 3, partial: true}
"""


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ({"law": "A"}, [("correct", 1)]),
        ({"law": "(a)"}, [("correct", 1)]),
        ({"law": "square law"}, [("correct", 1)]),
        ({"law": "C"}, [("wrong", 0)]),
        ({"law": "A or B"}, [("review", 0)]),
        ({"law": "A: Cube law"}, [("review", 0)]),
        ({"x": 34, "size": "B"}, [("wrong", 0), ("follow_through", 1)]),
        ({"law": "B", "y": 27}, [("mistake", 0.5), ("follow_through", 1)]),
        ({"law": "A", "y": 27}, [("correct", 1), ("mistake", 0)]),
        ({"rank": "Ant, Cat, Cow, Whale"}, [("correct", 3)]),
        ({"rank": "Cat, Ant, Cow, Whale"}, [("mistake", 2)]),  # five pairs right, less one wrong, of six
        ({"rank": "Whale, Cow, Cat, Ant"}, [("wrong", 0)]),
        ({"rank": "Whale > Cow > Cat > Ant"}, [("review", 0)]),
        ({"rank": "A B B C"}, [("review", 0)]),
    ],
)
def test_choices_and_orders_are_marked_and_followed(sit, typed, expected):
    assert scored(sit(CHOICES, CHOICES_RUBRIC), typed) == expected


def test_an_order_is_lettered_as_on_the_students_paper(sit):
    sitting = sit(CHOICES, CHOICES_RUBRIC)
    printed = sitting.question.orders["rank"]
    letters = "".join("ABCD"[printed.index(key)] for key in ("ant", "cat", "cow", "whale"))
    assert letters != "ABCD"
    assert scored(sitting, {"rank": letters}) == [("correct", 3)]
