"""The second stage: gives each step a verdict, and finds what a person has to be asked.

1. `matching` compares each answer with the key, and with the student's own earlier answers.
2. At each number that matches neither, `misplacing` and `explaining` seek one error that would give it.
3. `coincidences` and `neighbours` withhold the credit that may be luck, or another paper's.
4. `implying` credits the blank steps that later numbers show, and `looking` asks about the others.
"""

from dataclasses import dataclass
from functools import cached_property

from stepmark.grading.attempt import Attempt
from stepmark.grading.coincidences import with_coincidences
from stepmark.grading.departures import Departures
from stepmark.grading.implying import with_implied
from stepmark.grading.looking import with_working_seen
from stepmark.grading.matching import Followed, follow
from stepmark.grading.neighbours import with_other_paper
from stepmark.grading.queries import Query
from stepmark.grading.rulings import Reply
from stepmark.grading.verdicts import Correct, Misplaced, Sound, Unanswered, Verdicts


@dataclass(frozen=True)
class Compared:
    """Where a query is open, the verdicts are those that hold if it is never answered."""

    attempt: Attempt
    verdicts: Verdicts  # for each step that the student works, except those that a person judges
    queries: dict[str, Query]  # by the step beside whose box it is asked
    other_paper: tuple[str, Query] | None = None  # the query about another paper's numbers, with its step
    asked_later: frozenset[str] = frozenset()  # the steps that other queries are about, if that gets a yes

    @cached_property
    def asked(self) -> list[tuple[str, Query]]:
        """Every query with its step, answered or not."""
        return [*self.queries.items(), *([self.other_paper] if self.other_paper else [])]

    @cached_property
    def in_review(self) -> dict[str, tuple[str, Query]]:
        """For each step that waits for an open query: that query, with the step at which it is asked."""
        return {
            name: (at, query)
            for at, query in self.asked
            if query.ruling is None
            for name in (at, *query.also)
        }


def compare(attempt: Attempt) -> Compared:
    plain = follow(attempt)
    if all(isinstance(found, Correct | Unanswered) for found in plain.verdicts.values()):
        return Compared(attempt, with_implied(plain), {})
    script, queries = Departures(plain).explained()
    other_paper = None
    if fitting := with_other_paper(plain, script):
        script, asked = fitting
        other_paper = next(iter(asked.items()), None)
        ruling = other_paper[1].ruling if other_paper else None
        if ruling is None or ruling.reply is Reply.NO:
            later = frozenset(name for at, query in queries.items() for name in (at, *query.also))
            return Compared(attempt, with_implied(script), {}, other_paper, later)
    script, lucky = with_coincidences(script)
    verdicts, queries = with_working_seen(script, with_implied(script), queries | lucky)
    return Compared(attempt, _with_misplaced(script, verdicts), queries, other_paper)


def _with_misplaced(script: Followed, verdicts: Verdicts) -> Verdicts:
    """Numbers that are misplaced in the same way are one habit, which is charged at the first marked step."""
    verdicts, charged = dict(verdicts), dict[type, str]()
    for name, found in script.verdicts.items():
        if name in script.misplaced and isinstance(found, Sound):
            how = script.misplaced[name]
            if name in script.attempt.boxes:
                charged.setdefault(type(how), name)
            first = charged.get(type(how), name)
            verdicts[name] = Misplaced(found, how, None if first == name else first)
    return verdicts
