"""Flawed answers to the bank's worked examples.

The fair verdicts are model-labelled, and the points are added up from the rubrics.
"""

import json
from pathlib import Path

import pytest

from marked_papers import bank_sitting

CASES = json.loads(Path(__file__).with_name("marking_cases.json").read_text("utf-8"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['problem']}: {case['kind']}")
def test_a_flawed_script_gets_fair_verdicts_and_points(case):
    settings = "\n".join(f"{key}: {value}" for key, value in case["exam_keys"].items())
    marked = bank_sitting(case["problem"], None, settings).grade(case["answers"])
    verdicts = {mark.item.name: str(mark.verdict) for mark in marked.marks}
    assert {name: verdicts[name] for name, fair in case["fair"].items() if verdicts[name] not in fair} == {}
    assert marked.total == pytest.approx(case["points"])
    assert not any("\\" in mark.note or "$" in mark.note for mark in marked.marks)
