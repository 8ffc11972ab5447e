"""Keeps apart the answers that one student gave on different papers, so that each meets its own key.

Each further sitting is a member of the class in its own right, under an id such as `41207 (on spare-1)`. So
the marking page, `adjust` and the ledger's entries need know nothing of re-sits.
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace

from stepmark.classfiles.merging import merge_answers
from stepmark.ledger.members import Member, Papers
from stepmark.students import Script


@dataclass(frozen=True)
class Entered:
    """What the ledger's entries say of one student's papers."""

    chosen: str = ""  # by a marker
    marked_on: str = ""  # the paper that they had when their entries were made
    typed: bool = False  # whether those entries hold answers of their own, and not just corrections of a file
    others: Collection[str] = ()  # the papers of further sittings that have entries


def sitting_id(student: str, paper: str) -> str:
    return f"{student} (on {paper})"


def sittings(
    member: Member, entered: Entered, papers: Papers, only_points: Callable[[Script], bool]
) -> list[Member]:
    """A student's sittings. The first has the student's own id, and keeps the entries made under it."""
    id_ = member.student.id

    def canonical(name: str) -> str:
        return paper.name if (paper := papers.named(name, id_)) else name

    default = papers.default(id_)
    chosen = entered.chosen and canonical(entered.chosen)
    listed = canonical(member.listed.paper) if member.listed else ""
    usual = chosen or listed or (default.name if default else "")
    named = {canonical(script.paper) for script in member.scripts if script.paper}
    by_paper: dict[str, Script] = {}
    for script in member.scripts:
        name = canonical(script.paper) if script.paper else usual
        # A marker's sheet of points seldom repeats the paper, and is no sitting by itself.
        if not script.paper and len(named) == 1 and (not usual or only_points(script)):
            (name,) = named
        name = name or entered.marked_on
        by_paper[name] = _merged(by_paper[name], script) if name in by_paper else script
    free = [name for name in by_paper if name not in entered.others]
    first = _first(free, usual, chosen, entered)
    rest = [name for name in dict.fromkeys([*by_paper, *entered.others]) if name != first or name not in free]
    # A marker's choice outranks the paper that a file names.
    sat = "" if chosen or (first in free and not rest and by_paper[first].paper) else first
    own = replace(member, filed=by_paper[first] if first in free else None, sat=sat)
    return [
        own,
        *(
            Member(replace(member.student, id=sitting_id(id_, name)), by_paper.get(name), sat=name, of=id_)
            for name in rest
        ),
    ]


def _first(filed: Sequence[str], usual: str, chosen: str, entered: Entered) -> str:
    """The paper of the sitting that has the student's own id; empty, if no file or entry settles it."""
    if not filed:
        return entered.marked_on if entered.others else ""
    if chosen:
        return next((name for name in (chosen, usual) if name in filed), filed[0])
    if entered.marked_on and (entered.typed or entered.marked_on in filed):
        return entered.marked_on
    return usual if usual in filed else filed[0]


def _merged(script: Script, more: Script) -> Script:
    answers = dict(script.answers)
    merge_answers(answers, more.answers.items())
    return replace(script if script.paper else more, answers=answers)
