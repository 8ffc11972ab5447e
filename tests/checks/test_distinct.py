"""How `check` counts the variants that differ on the paper."""

import pytest


@pytest.mark.parametrize(
    ("statement", "count"), [("Take {{ x }}.", 1), ('Take {{ x }}{% if way == "b" %} again{% endif %}.', 2)]
)
def test_a_hidden_given_makes_variants_distinct_only_through_the_words_it_chooses(report, statement, count):
    given = ["x: 2", "way: {example: a, draw: [a, b, c], hidden: true}"]
    found = report(given, ["y: {solve: y = 10*x}"], statement=statement)
    assert f"{count} distinct among 100 variants" in found.facts[0]
