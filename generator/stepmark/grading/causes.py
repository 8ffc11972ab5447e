"""What a student may have done wrong, and what is believed of it."""

from collections.abc import Mapping
from dataclasses import dataclass

from stepmark.grading.model import Slip
from stepmark.grading.recompute import Way
from stepmark.problem.model import Mistake


# Not frozen, since a search makes thousands.
@dataclass(slots=True, eq=False)
class Cause:
    """One slip that a student may have made: a known `mistake`, or a `slip` that any problem allows."""

    names: tuple[str, ...]  # the givens or steps in which it was made
    way: Way
    slip: Slip | None = None
    mistake: Mistake | None = None
    read_at: tuple[float, ...] | None = None  # where a table was read


@dataclass(frozen=True, eq=False)
class Explanation:
    """A cause under which some wrong answers come out, and how far it can be trusted."""

    cause: Cause
    answers: tuple[str, ...]  # those that it explains
    charged: str  # the first marked step that it reaches
    # The student's value and the right one, where the slip was made and where it is charged.
    values: Mapping[str, tuple[float, float]]
    rivals: tuple["Explanation", ...] = ()  # others that fit as well
    # Whether it is beyond chance, or a marker has accepted it. Only then does it show other steps.
    established: bool = True
