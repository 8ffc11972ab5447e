"""Scripts with wrong formulas, assumed values, misplaced numbers and guesses, on the bank's worked examples.

The least and the most points that are fair are model-labelled. `rulings` is what a truthful marker enters
where the answers alone do not settle the marks.
"""

import json
from pathlib import Path

import pytest

from marked_papers import bank_sitting

CASES = json.loads(Path(__file__).with_name("realistic_scripts.json").read_text("utf-8"))


def marked(case, more):
    settings = "\n".join(f"{key}: {value}" for key, value in case["exam_keys"].items())
    return bank_sitting(case["problem"], None, settings).grade(case["answers"] | more)


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['problem']}: {case['kind']}")
def test_a_realistic_script_gets_fair_points(case):
    least, most = case["points"]
    at_once, settled = marked(case, {}), marked(case, case.get("rulings", {}))
    assert least - 1e-9 <= settled.total <= most + 1e-9
    assert at_once.total <= settled.total <= at_once.total + at_once.pending + 1e-9
    if "rulings" in case:
        assert "review" in [mark.verdict for mark in at_once.marks]
        assert "review" not in [mark.verdict for mark in settled.marks]


@pytest.mark.parametrize(
    ("kind", "causes"),
    [
        ("NTU = C_min/UA", {"formula:NTU"}),
        ("pi dropped", {"formula:A"}),
        ("Pr/3", {"formula:Nu"}),
        ("L_c = D/4", {"value:L_c"}),
        ("274 K for 247 K", {"mistake:lmtd", "given:T_sat"}),
        ("h = 10000 assumed", set()),
        ("h = 20000 assumed", set()),
        ("h_i and h_o in each other's boxes", {"box:h_i", "box:h_o"}),
        ("A_c in um^2", {"unit:A_c", "unit:P"}),
        ("efficiency as a fraction", {"unit:x_2", "unit:W_dot", "unit:eta"}),
        ("a neighbour's right answers", set()),
        ("givens in every box", set()),
    ],
)
def test_a_cause_is_stated_only_if_it_is_what_the_student_did(kind, causes):
    (case,) = [each for each in CASES if kind in each["kind"]]
    assert {mark.cause for mark in marked(case, {}).marks if mark.cause} == causes
