"""Typed formulas: as students write them, as the key prints them, and as nobody should."""

import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from marked_papers import PROBLEMS, Sitting, bank_sitting
from stepmark.algebra.latex import Printer
from stepmark.algebra.parse import parse_equation
from stepmark.algebra.plain import to_text
from stepmark.algebra.tree import node, number
from stepmark.exam.compose import right_answer
from stepmark.exam.load import load_exam
from stepmark.exam.model import Aspect
from stepmark.grading import Verdict
from stepmark.grading.formulas.checking import check_formula
from stepmark.problem.solving.methods import Solved

seeded = settings(derandomize=True, deadline=None, max_examples=200, database=None)
_, *BLOCKS = (Path(__file__).parent / "typed-formulas.txt").read_text(encoding="utf-8").strip().split("\n\n")
SYMBOLS = "T T' T(0) T_L T_0 T_in h_i q̇ k L x C1 C2 A v r R κ Q k0 dT/dx d/dx d/dr d²T/dx² |x=0 at x="
SIGNS = r"+ - * / ^ ( ) ( ) [ ] = = , ; _ ' \frac{ }{ } | ² ∞ @"
OTHERS = "0 1 2 0,5 1e308 1e-320 9^9 200 e pi ln log exp sqrt √ cosh I0( min("
PIECES = [piece for pieces in (SYMBOLS, SIGNS, OTHERS) for piece in pieces.split()]
FUZZED = [
    *(("heated_wall", step) for step in ("T_0", "profile", "bc_inner", "outward")),
    *(("wire_coating", step) for step in ("general", "profile", "R_coat")),
    ("variable_k_pipe", "fourier"),
]
ROD = """
title: Rod
given:
  a: {example: 2 m, draw: 1 to 9 step 1}
  b: {example: 5 m, draw: 1 to 9 step 1}
  s: {example: 3 1/m, draw: 1 to 3 step 1}
  w: 1 m
require: [a != b]
symbols:
  r: {unit: m, between: [0, a]}
  u: {unit: m, of: r}
parts:
  a:
    ask: Go.
    steps:
      least: {solve: 'least = min(a, b)', unit: m}
      area: {solve: area = least*w, unit: m^2}
      z: {solve: z*tan(z) = s*a, between: [0, pi/2]}
      gap: {solve: gap = a - b, unit: m}
      ode: {state: "diff(r*u', r)/r = s^2*u"}
      end: {state: u(a) = b}
"""
ROD_RUBRIC = """
a:
  least: {formula: 1}
  area: {formula: 1, also: [{solve: area = least^2, say: A square will do.}]}
  z: {formula: 1}
  gap: {formula: 1, either_sign: true}
  ode: 1
  end: 1
"""


def check(sitting, step, text):
    """The checker by itself, so that a failure is not turned into a review."""
    return check_formula(
        sitting.exam,
        sitting.question,
        sitting.question.task.problem.steps[step],
        text,
        {},
        {},
    )


@pytest.mark.parametrize("block", BLOCKS, ids=lambda block: block.splitlines()[0])
def test_formulas_as_students_type_them_get_their_verdicts(block):
    heading, *lines = block.splitlines()
    problem, step = heading.split()
    texts = [line.split(" ", 1)[1] for line in lines]
    assert [f"{check(bank_sitting(problem), step, text).verdict} {text}" for text in texts] == lines


@pytest.mark.parametrize("problem", PROBLEMS)
def test_every_formula_of_the_bank_is_accepted_by_name_and_as_printed_but_not_when_altered(problem):
    sitting = bank_sitting(problem, "1")
    task = sitting.question.task
    printer = Printer(task.problem.tex, task.problem.variables)
    found = {}
    for step in task.steps:
        item = next((i for i in task.items if i.step is step and i.aspect is Aspect.FORMULA), None)
        if item:
            key = parse_equation(right_answer(sitting.exam, sitting.question, item))
        elif isinstance(step.method, Solved) and len(step.method.roots) == 1:
            key = parse_equation(f"{step.name} = {to_text(step.method.roots[0])}")
        else:
            continue
        if any(part.op == "quadrature" or (part.op == "number" and part.text) for part in key.walk()):
            continue
        altered = node("=", key.args[0], node("^", node("+", key.args[1], number(1)), number(2)))
        texts = (to_text(key), printer.tex(key), to_text(altered))
        earns = [check(sitting, step.name, text).verdict is Verdict.CORRECT for text in texts]
        found |= {texts[:2]: earns} if earns != [True, True, False] else {}
    assert found == {}


@pytest.fixture
def rod(put):
    put("templates/rod.yaml", ROD)
    put("rubrics/rod.yaml", ROD_RUBRIC)
    return lambda entry="rod": Sitting(load_exam(put("exam.yaml", f"title: T\nproblems: [{entry}]")))


def test_the_smaller_of_two_things_is_the_one_on_the_students_own_paper(rod):
    usual, swapped = rod(), rod("{use: rod, set: {a: 7 m}}")
    assert [usual.formula("least", text).verdict for text in "ab"] == ["correct", "wrong"]
    assert [swapped.formula("least", text).verdict for text in "ab"] == ["wrong", "correct"]


@pytest.mark.parametrize(
    ("step", "text", "verdict"),
    [
        ("area", "least^2", "correct"),
        ("area", "area = least", "review"),  # right only because w is 1 m
        ("z", "tan z = s a/z", "correct"),
        ("z", "z cot z = s a", "wrong"),
        ("gap", "b - a", "correct"),
        ("gap", "|a - b|", "correct"),
        ("ode", "u'' + u'/r - s^2 u = 0", "correct"),
        ("ode", "(1/r) d/dr(r du/dr) = s²u", "correct"),
        ("ode", r"\frac{d^2u}{dr^2} + \frac{1}{r}\frac{du}{dr} = s^2 u", "correct"),
        ("ode", "u'' = s^2 u", "wrong"),
        ("end", "u = b", "review"),  # the label does not say where
        ("end", "u = 5 at r = 2", "correct"),
    ],
)
def test_second_methods_roots_signs_and_odes_are_compared_too(rod, step, text, verdict):
    assert rod().formula(step, text).verdict == verdict


def test_a_students_own_wrong_answer_may_stand_for_its_symbol():
    wall = bank_sitting("heated_wall")
    assert wall.formula("T_0", "71.5 + 1000*0.2^2/(2*4)", T_L="71.5").verdict == "correct"
    assert wall.formula("T_0", "71.5 + 1000*0.2^2/(2*4)").verdict == "review"


def test_a_known_mistake_in_a_formula_is_named_and_earns_nothing():
    mark = bank_sitting("heated_wall").formula("T_0", "T_L + q_gen L^2/k")
    assert (mark.points, mark.note) == (0, "Integrating twice gives a factor of one half.")


@pytest.mark.parametrize(
    "text",
    [
        "(" * 150 + "k" + ")" * 150,
        "k+" * 5000 + "k",
        "-" * 300 + "k",
        "k" * 390,
        "k^" * 70 + "k",
        "T(" * 15 + "0" + ")" * 15 + "=0",
        "d/dx(" * 12 + "x T" + ")" * 12 + "=0",
        "T" + "'" * 100 + "=0",
        "1e999999999",
        "d/dx(d/dx(T x/(k + T x^x)/(L + x))) = 4*4*4*4*4*4",
        "k" + "/2 k" * 30 + "=0",
    ],
    ids=range(11),
)
def test_a_formula_beyond_the_limits_goes_to_review(text):
    assert check(bank_sitting("heated_wall"), "bc_inner", text).verdict == "review"


@seeded
@given(
    st.sampled_from(FUZZED), st.lists(st.sampled_from([*PIECES, " "]), max_size=25).map("".join) | st.text()
)
def test_no_text_breaks_the_checker(where, text):
    found = check(bank_sitting(where[0]), where[1], text)
    assert found.verdict in ("correct", "mistake") or found.doubt or found.message


def expressions(leaves):
    def grow(inner):
        pairs = st.tuples(inner, st.sampled_from("+-*/^ "), inner).map(
            lambda parts: "({})".format("".join(parts))
        )
        calls = st.tuples(st.sampled_from(["ln", "exp", "sqrt", "cosh", "abs", "d/dx"]), inner)
        return pairs | calls.map(lambda parts: "{}({})".format(*parts))

    return st.recursive(st.sampled_from(leaves.split()), grow, max_leaves=10)


@seeded
@given(
    st.sampled_from(["T_0", "profile", "bc_inner"]), expressions("T T' T(L) T_0 T_L k L x C1 C2 0 2 1e300")
)
def test_no_identity_earns_anything(step, side):
    wall = bank_sitting("heated_wall")
    subject = {"T_0": "T_0", "profile": "T", "bc_inner": "T'(L)"}[step]
    for text in (f"{side} = {side}", f"{subject} = {subject} + {side} - {side}", f"{subject} = {side}"):
        assert check(wall, step, text).verdict != "correct"


def test_checking_a_formula_does_not_load_sympy():
    bank_sitting("heated_wall")
    script = (
        "import sys; from marked_papers import bank_sitting; wall = bank_sitting('heated_wall'); "
        "print(wall.formula('profile', 'A x + B - q_gen x^2/2k').verdict, 'sympy' in sys.modules)"
    )
    run = subprocess.run([sys.executable, "-c", script], cwd=Path(__file__).parents[1], capture_output=True)
    assert run.stdout.split() == [b"correct", b"False"]
