"""Answers that fit another paper earn no follow-through until a person has looked."""

from collections import Counter
from random import Random

import pytest

from flawed_classes import class_of, count_copies, count_errors, marked, share
from marked_papers import PROBLEMS
from stepmark.grading import Circumstances, OtherPapers
from stepmark.simulation.copying import copied_script


@pytest.fixture(scope="module")
def neighbours():
    exam, papers = class_of("electric_heater", "", 30, "1")
    own, other = (paper.questions[0] for paper in papers[:2])
    typed = copied_script(exam, own, other)
    return lambda **more: marked(exam, own, typed | more, Circumstances(OtherPapers(papers))).marks


def test_follow_through_from_another_papers_numbers_waits_for_a_person(neighbours):
    marks = neighbours()
    held = [mark for mark in marks if mark.cause]
    assert sum(mark.points for mark in marks) == 0
    assert {(mark.verdict, mark.cause) for mark in held} == {("review", "copy:s1")}
    # The total heat rate is the sum of two wrong answers, and so would follow.
    assert "Q" in [mark.item.name for mark in held]
    (query,) = held[0].queries
    assert {"D", "Q"} <= {row.name for row in query.comparisons}
    assert not any(word in mark.note for mark in marks for word in ("s1", "cop", "another paper"))


def test_a_person_gives_that_follow_through_or_refuses_it(neighbours):
    first = next(mark.item.name for mark in neighbours() if mark.queries)
    given, refused = (neighbours(**{f"{first}.own": word}) for word in ("yes", "no"))
    assert [marks[-1].verdict for marks in (given, refused)] == ["follow_through", "wrong"]
    assert not any(mark.cause.startswith("copy") for mark in (*given, *refused))
    assert sum(mark.points for mark in refused) == 0


@pytest.mark.parametrize("settings", ["", "boxes: final"])
def test_simulated_students_get_fair_totals_and_true_causes_and_only_copies_are_held(settings):
    counts, copies = Counter(), Counter()
    for problem in PROBLEMS:
        exam, papers = class_of(problem, settings, 40, "1")
        counts += count_errors(exam, papers[0].questions[0], Circumstances(OtherPapers(papers)), Random(1))
        copies += count_copies(exam, papers, 10, Random(1))
    assert share(counts, "fair", "scripts") >= 0.95
    assert share(counts, "true causes", "causes") >= 0.97
    assert share(counts, "held", "scripts") == 0
    assert copies["earned"] <= 0.05 * copies["possible"]
