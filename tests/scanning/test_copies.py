"""The order of an unnamed paper's pages is all that tells one copy from the next."""

from itertools import product

import pytest

from stepmark.scanning.copies import grouped


def parted(run, needed="123"):
    """The groups' pages, with a question mark after each that is doubtful."""
    groups = grouped([int(page) for page in run], {int(page) for page in needed})
    return " ".join("".join(run[n] for n in sorted(g.places)) + "?" * (not g.sure) for g in groups)


@pytest.mark.parametrize(
    "groups",
    [
        "123 123 123",
        "321 321",
        "123 321 123",
        "213",
        "123 12? 123",
        "123 23? 123",
        "123 3? 123",
        "1? 12? 23? 3?",
    ],
)
def test_whole_copies_are_sure_and_the_rest_are_doubtful(groups):
    assert parted(groups.replace("?", "").replace(" ", "")) == groups


def test_a_page_with_no_boxes_joins_its_neighbours_and_may_be_missing():
    assert parted("12341231234") == "1234 123 1234"


@pytest.mark.parametrize(("length", "step"), list(product((2, 3, 5), (1, -1))))
def test_no_single_fault_of_the_feeder_makes_a_sure_copy_of_two_students_pages(length, step):
    pile = [(student, page) for student in "abcd" for page in range(1, length + 1)][::step]
    for n in range(len(pile) - 1):
        lost, twice = pile[:n] + pile[n + 1 :], pile[: n + 1] + pile[n:]
        swapped = [*pile[:n], pile[n + 1], pile[n], *pile[n + 2 :]]
        for run in (lost, twice, swapped):
            groups = grouped([page for _, page in run], range(1, length + 1))
            assert sorted(place for group in groups for place in group.places) == list(range(len(run)))
            owners = [{run[place][0] for place in group.places} for group in groups if group.sure]
            # Two pages, less the pile's very first, read as well backwards.
            assert owners or (length, n) == (2, 0), run
            assert all(len(each) == 1 for each in owners), run
