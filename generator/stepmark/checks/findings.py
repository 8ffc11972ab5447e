"""What a check finds, and the report on one problem or exam."""

from dataclasses import dataclass

from stepmark.errors import Fault, Place
from stepmark.problem.model import Step


@dataclass(frozen=True)
class Finding:
    """A fault, which fails the check, or advice, which does not."""

    message: str
    place: Place | None
    advice: bool = False

    def __str__(self) -> str:
        return str(Fault(f"{'advice' if self.advice else 'fault'}: {self.message}", self.place))


@dataclass(frozen=True)
class Spread:
    """One answer over all the variants, as printed."""

    step: str
    values: str
    # For a final answer, the share of pairs of papers in which one's answer passes on the other.
    shared: float | None = None


@dataclass(frozen=True)
class Report:
    """All that was learnt about one problem, one problem as an exam sets it, or one exam."""

    name: str
    findings: tuple[Finding, ...] = ()
    facts: tuple[str, ...] = ()
    spreads: tuple[Spread, ...] = ()

    @property
    def faults(self) -> tuple[Finding, ...]:
        return tuple(finding for finding in self.findings if not finding.advice)

    @property
    def advice(self) -> tuple[Finding, ...]:
        return tuple(finding for finding in self.findings if finding.advice)


def percent(share: float) -> str:
    """A share in whole per cent, never rounded to all or to none."""
    if 0 < share < 0.01:
        return "under 1%"
    return "over 99%" if 0.99 < share < 1 else f"{share:.0%}"


def in_rubric(step: Step) -> Place:
    """Where a step's marking is set: its rubric entry, or the step itself if there is none."""
    return step.rubric.place or step.place
