"""From the recogniser's probabilities to numbers."""

from collections import Counter
from itertools import groupby, product

import numpy as np
import pytest

from inked_boxes import CHARACTERS, Seeing, frames

ALPHABET = Seeing.alphabet


def best(*seen):
    numbers = ALPHABET.numbers(frames(*seen))
    return max(numbers, key=numbers.get, default=None)


@pytest.mark.parametrize(
    ("seen", "number"),
    [
        ("-12.5", "-12.5"),
        ("100", "100"),
        ("0,25", "0,25"),
        ("2.4e-3", "2.4e-3"),
        ("2.4E3", "2.4e3"),
        ("2.4×10-3", "2.4x10-3"),
        ("lO.O人", "10.01"),
        ("12 kW", "12u"),
    ],
)
def test_look_alikes_are_folded_into_a_number(seen, number):
    assert ALPHABET.numbers(frames(seen))[number] > 0.9


@pytest.mark.parametrize("seen", ["", "-", "3-2", "W"])
def test_what_is_no_number_gives_none(seen):
    assert best(seen) is None


def test_the_grammar_outweighs_a_likelier_character():
    assert ALPHABET.likeliest(frames("3", {"-": 0.7, ".": 0.3}, "2")) == "3-2"
    assert best("3", {"-": 0.7, ".": 0.3}, "2") == "3.2"


def test_a_number_has_the_probability_of_all_the_paths_that_spell_it():
    characters = ["", "2", "3"]
    chances = np.random.default_rng(1).dirichlet([3, 3, 3], 3)
    expected = Counter()
    for path in product(range(3), repeat=3):
        spelt = "".join(characters[n] for n, _ in groupby(path))
        expected[spelt] += np.prod(chances[range(3), path])
    del expected[""]
    seen = np.zeros((3, len(CHARACTERS)), np.float32)
    seen[:, [CHARACTERS.index(each) for each in characters]] = chances
    assert ALPHABET.numbers(seen) == pytest.approx(dict(expected), rel=1e-5)
