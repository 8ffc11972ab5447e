"""Which second methods a key prints."""

from stepmark.exam.compose import question_key
from stepmark.exam.deal import deal
from stepmark.exam.load import exam_of

TEMPLATE = """
title: Square
given: {a: 2 m}
statement: A square has side {{ a }}.
parts:
  a: {ask: Find its perimeter., steps: {P: {solve: P = 4*a, unit: m}}}
"""
RUBRIC = "a: {P: {value: 1, also: [{solve: P = 2*(a + a), say: As a rectangle.}]}}"


def test_a_key_names_a_second_method_that_gives_the_very_same_number(tmp_path, monkeypatch):
    for folder, text in (("templates", TEMPLATE), ("rubrics", RUBRIC)):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "square.yaml").write_text(text)
    monkeypatch.chdir(tmp_path)
    exam = exam_of("square")
    (question,) = deal(exam, example=True, seed="1").papers[0].questions
    ((_, (step,)),) = question_key(exam, question).parts
    assert [how.markdown for _, how in step.also] == ["As a rectangle."]
