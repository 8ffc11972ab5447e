"""Writes reports as plain text."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from stepmark.checks.findings import Finding, Report, percent


def _counted(count: int, noun: str) -> str:
    return f"{count or 'no'} {noun}{'s' * (count != 1)}"


@dataclass
class Summary:
    """The reports printed so far, so that no finding is printed twice."""

    checked: int = 0
    faulty: list[str] = field(default_factory=list)
    seen: set[Finding] = field(default_factory=set)

    def add(self, report: Report) -> str:
        """Count a report, and return its paragraph."""
        fresh = [finding for finding in (*report.faults, *report.advice) if finding not in self.seen]
        self.seen.update(fresh)
        self.checked += 1
        if report.faults:
            self.faulty.append(report.name)
        repeated = len(set(report.faults).difference(fresh))
        verdict = _counted(len(report.faults), "fault") + f" ({repeated} shown above)" * bool(repeated)
        return "\n  ".join([f"{report.name}: {verdict}", *report.facts, *_spreads(report), *map(str, fresh)])

    def totals(self) -> str:
        faults = sum(not finding.advice for finding in self.seen)
        where = f" (in {', '.join(self.faulty)})" if self.faulty else ""
        pieces = len(self.seen) - faults
        advice = f"{_counted(pieces, 'piece')} of advice" if pieces else "no advice"
        return f"{self.checked} checked: {_counted(faults, 'fault')}{where}; {advice}."


def _spreads(report: Report) -> Iterator[str]:
    names = max((len(spread.step) for spread in report.spreads), default=0)
    values = max((len(spread.values) for spread in report.spreads if spread.shared is not None), default=0)
    for spread in report.spreads:
        shared = "" if spread.shared is None else f"passes on {percent(spread.shared)} of other papers"
        yield f"  {spread.step:{names}}  {spread.values:{values}}  {shared}".rstrip()
