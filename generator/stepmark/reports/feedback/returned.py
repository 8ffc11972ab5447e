"""A script to hand back, and the fingerprint of its sheet."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from stepmark.exam.model import Question
from stepmark.grading import ItemKey, Mark, ScriptMarks
from stepmark.grading.model import Working
from stepmark.reports.feedback.reworking import calculations
from stepmark.reports.feedback.verdict_words import verdict_word

_Facts = tuple[object, ...]


@dataclass(frozen=True)
class Returned:
    """A script to hand back. `met` says which criteria a marker ticked, for the items where that is known."""

    script: ScriptMarks
    met: Mapping[ItemKey, Sequence[bool]]
    grade: str = ""
    standing: str = ""  # for one of several sittings, the key of the words that say whether it counts

    def digest(self, revision: int) -> str:
        """A fingerprint that changes whenever the sheet would say something else.

        The record's `revision` and the paper's name stand for the questions, the key and the fixed words.
        """
        script = self.script
        facts = (
            (revision, script.paper.name, script.student.id, script.student.name),
            (script.total, script.best, sorted(script.bonus), self.grade, self.standing),
            [_mark_facts(each.question, mark) for each in script.questions for mark in each.marks],
            sorted((key, tuple(ticks)) for key, ticks in self.met.items()),
        )
        return hashlib.sha256(ascii(facts).encode()).hexdigest()[:24]


def _mark_facts(question: Question, mark: Mark) -> _Facts:
    return (
        (mark.label, mark.answer, mark.expected, mark.verdict.value, verdict_word(mark), mark.notes),
        (mark.points, mark.possible, mark.pending, mark.adjustment),
        _working_facts(question, mark, mark.working),
    )


def _working_facts(question: Question, mark: Mark, working: Working) -> _Facts:
    """A method has no text of its own, so it is known by the lines that it prints."""
    inputs = working.inputs or {}
    return (
        (working.value, working.target, working.interval, working.after),
        (working.slip, working.slip_in, working.inferred),
        [(name, inputs.get(name)) for name in working.starts],
        calculations(question, mark.item.step, working, "point"),
        _working_facts(question, mark, working.as_worked) if working.as_worked else None,
    )
