"""What a typed answer can turn out to be."""

from dataclasses import dataclass

MAX_ANSWER_LENGTH = 200


@dataclass(frozen=True, slots=True)
class Blank:
    """Nothing was given."""


@dataclass(frozen=True, slots=True)
class Unreadable:
    """Something was given that a person must look at."""

    reason: str


@dataclass(frozen=True, slots=True)
class Number:
    """A number, with or without a unit."""

    value: float | None
    """In SI: kelvin for a temperature, no offset for a difference. None if the unit has another dimension."""
    written: float
    """The bare number, as typed."""
    figures: int | None
    """Its significant figures; zeros that only end a whole number do not count. None for a fraction."""
    unit_written: bool
    other_unit: bool
    """Whether a unit was written that is not equivalent to the one asked for."""
    alternative: float | None = None
    """In SI, the other reading of a spelling that has two, such as 1,250."""
    assumed: bool = False
    """Whether the student says that they took this value without working it out, as in `assume 70`."""


Reading = Blank | Unreadable | Number

TOO_LONG = Unreadable(f"it is longer than {MAX_ANSWER_LENGTH} characters")
