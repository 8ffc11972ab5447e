"""Which known mistakes a key prints."""

from stepmark.exam.compose import question_key
from stepmark.exam.deal import deal
from stepmark.exam.load import exam_of

TEMPLATE = """
title: Square
given: {a: 2 m}
statement: A square has side {{ a }}.
parts:
  a: {ask: Find its area., steps: {A: {solve: A = a^2, unit: m^2}}}
"""
RUBRIC = """
a:
  A:
    value: 1
    mistakes:
      - {solve: A = 1.01*a^2, say: Near.}
      - {solve: A = 1.03*a^2, say: Far.}
"""


def test_a_key_does_not_call_an_accepted_value_a_mistake(tmp_path, monkeypatch):
    for folder, text in (("templates", TEMPLATE), ("rubrics", RUBRIC)):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "square.yaml").write_text(text)
    monkeypatch.chdir(tmp_path)
    exam = exam_of("square")
    (question,) = deal(exam, example=True, seed="1").papers[0].questions
    ((_, (step,)),) = question_key(exam, question).parts
    assert [fault.markdown for _, fault, _ in step.mistakes] == ["Far."]
