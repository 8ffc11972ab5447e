"""Decides which paper each of a student's rows in the answer files was written on."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

from stepmark.classfiles.merging import merge_answers
from stepmark.exam.model import Aspect, Exam, Paper
from stepmark.grading import Verdict
from stepmark.grading.attempt import read_attempt
from stepmark.grading.comparing import compare
from stepmark.ledger.members import Member, Papers
from stepmark.ledger.values import award_name
from stepmark.students import Script


@dataclass(frozen=True)
class Rows:
    """All that the answer files hold for one sitting."""

    script: Script
    named: tuple[str, ...]  # the papers that the rows name, with "" for rows that name none
    guessed: bool = False  # no paper was named, and it was chosen from several


def only_points(exam: Exam, script: Script) -> bool:
    """Whether rows hold a marker's points, and no answers."""
    items = (item for entry in exam.entries for task in entry.tasks for item in task.items)
    names = {award_name(item) for item in items if item.aspect is not Aspect.VALUE}
    return all(label.partition(".")[2] in names for label in script.answers)


def right_on(exam: Exam, paper: Paper | None, script: Script) -> int:
    """How many of the answers are right on a paper."""
    return sum(
        found.word is Verdict.CORRECT
        for question in (paper.questions if paper else ())
        for found in compare(read_attempt(exam, question, script.answers)).verdicts.values()
    )


def _merged(script: Script, more: Script) -> Script:
    answers = dict(script.answers)
    merge_answers(answers, more.answers.items())
    return replace(script if script.paper else more, answers=answers)


@dataclass(frozen=True)
class Filing:
    """What is known of one student's papers before their rows are placed."""

    exam: Exam
    papers: Papers
    member: Member
    usual: str  # a marker's choice, or else the roster's, or else their own
    corrections: Mapping[str, str]  # a marker's, by the paper that the rows name
    worked: Collection[str]  # the papers that have scanned writing, or answers typed from paper
    ordered: Collection[str]  # the papers that a person has put in order

    def rows(self) -> dict[str, Rows]:
        """By paper, in the order of the files."""
        names = [self._name(script.paper) for script in self.member.scripts]
        found: dict[str, Rows] = {}
        for script, name in zip(self.member.scripts, names, strict=True):
            guessed = False
            if name:
                paper = self._for_named(script, name, names)
            else:
                paper, guessed = self._for_unnamed(script, {self.corrections.get(n, n) for n in names if n})
            if earlier := found.get(paper):
                found[paper] = Rows(_merged(earlier.script, script), (*earlier.named, name), guessed)
            else:
                found[paper] = Rows(script, (name,), guessed)
        return found

    def _name(self, written: str) -> str:
        return self.papers.sitting_paper(written, self.member.student.id)

    def _right_on(self, name: str, script: Script) -> int:
        return right_on(self.exam, self.papers.named(name, self.member.student.id), script)

    def _for_named(self, script: Script, name: str, names: Collection[str]) -> str:
        if name in self.corrections:
            return self.corrections[name]
        chosen = self.corrections.get("")
        if (
            not chosen
            or chosen == name
            or set(names) != {name}
            or chosen in self.worked
            or name in self.ordered
        ):
            return name
        # A marker's choice outranks the file, unless the answers show that the file is right.
        return name if self._right_on(name, script) > self._right_on(chosen, script) else chosen

    def _for_unnamed(self, script: Script, named: set[str]) -> tuple[str, bool]:
        # A marker's sheet of points seldom repeats the paper, and is no sitting by itself.
        if len(named) == 1 and (not self.usual or only_points(self.exam, script)):
            return next(iter(named)), False
        if "" in self.corrections or self.usual in self.worked or self.usual in self.ordered:
            return self.usual, False
        # The student has work on another paper and none on the usual one, or an empty row names a paper.
        # The paper on which most answers are right is taken, and of equal ones the first in this list.
        hinted = [self._name(row.paper) for row in self.member.empty_rows if not row.absent]
        likely = [*(name for name in self.worked if name not in named), self.usual, *hinted]
        likely = list(dict.fromkeys(filter(None, likely)))
        if len(likely) < 2:
            return next(iter(likely), ""), False
        best = max(likely, key=lambda name: self._right_on(name, script))
        return best, best != self.usual
