"""Typed yes and no."""

import pytest

from stepmark.units.typed import Blank, Unreadable, read_yes_no


@pytest.mark.parametrize(
    "typed",
    ["y", " Yes. ", "TRUE", "'yes'", "(yes)", "¡Sí!", "oui", "Kyllä", "yes\u200b", "Yes, as Bi < 0.1"],
)
def test_yes_is_read_in_any_usual_form(typed):
    assert read_yes_no(typed) is True


@pytest.mark.parametrize("typed", ["N", "no!", "False", "Não", "nein", "HAYIR", "No (T is not uniform)"])
def test_no_is_read_in_any_usual_form(typed):
    assert read_yes_no(typed) is False


@pytest.mark.parametrize(
    "typed",
    ["yes/no", "yes, no", "no idea", "n/a", "n.a.", "yes?", "maybe", "1", "0", "yes, it is not", "No, or so"],
)
def test_a_hedge_is_left_to_a_person(typed):
    assert isinstance(read_yes_no(typed), Unreadable)


def test_a_struck_box_is_blank():
    assert read_yes_no(" – ") == Blank()
