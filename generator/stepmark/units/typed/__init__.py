"""Read what students type. Nothing here knows the key, so no reading is chosen because it scores."""

from stepmark.units.typed.answers import read_answer
from stepmark.units.typed.cleaning import clean, is_blank
from stepmark.units.typed.decisions import read_yes_no
from stepmark.units.typed.readings import MAX_ANSWER_LENGTH, Blank, Number, Reading, Unreadable

__all__ = [
    "MAX_ANSWER_LENGTH",
    "Blank",
    "Number",
    "Reading",
    "Unreadable",
    "clean",
    "is_blank",
    "read_answer",
    "read_yes_no",
]
