"""Finds wrong numbers that are another paper's right ones. What is worked from them waits for a person.

Say that Q and U are each wrong, and each lies within 0.1 % of the key of one of 100 other papers. A wrong
number falls that near to a given key once in 700 times. So two do so, for any paper of the 100, about once in
5,000 times.
"""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

from stepmark.grading.explaining.evidence import WrongNumber, wrong_number
from stepmark.grading.labels import given_names
from stepmark.grading.matching import Followed, follow
from stepmark.grading.messages import Message, note
from stepmark.grading.model import Slip
from stepmark.grading.other_papers import OtherPapers, OtherQuestion
from stepmark.grading.queries import Asked, Comparison, Query, stamp_of
from stepmark.grading.rulings import Reply
from stepmark.grading.verdicts import Withheld, Wrong, is_sound, is_the_keys
from stepmark.problem.solving.tolerance import half_width, miss

_BEYOND_CHANCE = 0.01
# Where only some of the wrong numbers fit a paper, there are more ways to fit one by luck.
_PARTLY = 5
# A number fits if it is within this share of the tolerance, which allows for the other student's rounding.
_SHARE_OF_TOLERANCE = 0.5
_MOST_PAPERS_WEIGHED = 8
# For each number: its value, and how far from it a key may lie and still be that number.
Reaches = Mapping[str, tuple[float, float]]


@dataclass(frozen=True)
class _Fit:
    other: OtherQuestion
    answers: tuple[str, ...]  # all the numbers that are that paper's and not this one's


def with_other_paper(plain: Followed, explained: Followed) -> tuple[Followed, dict[str, Query]] | None:
    """The script with its follow-through withheld, and the query on it; None if no other paper fits.

    `plain` is the script with no slip inferred, and `explained` is what it would be for an honest student.
    """
    papers = plain.attempt.circumstances.other_papers
    fit = _fitting_paper(papers, plain, explained) if papers and _has_stake(plain, explained) else None
    if fit is None:
        return None
    kept = [each for each in explained.explanations if not set(each.answers) & set(fit.answers)]
    script = follow(plain.attempt, kept)
    held = [name for name in plain.attempt.boxes if _gains_from(fit, name, script, explained)]
    if not held:
        return script, {}
    query = _query(plain, fit, held)
    if query.ruling and query.ruling.reply is Reply.YES:
        return explained, {held[0]: query}
    withheld = {}
    for name in held:
        found = script.verdicts[name]
        assert found.value is not None and found.target
        withheld[name] = Withheld(found.value, found.target, Message.NOT_FROM_OWN_PAPER)
    return replace(script, verdicts=script.verdicts | withheld), {held[0]: query}


def _has_stake(plain: Followed, explained: Followed) -> bool:
    """Whether any answer earns points, or is given a cause, other than by being the key's."""
    return bool(explained.explanations or explained.misplaced) or any(
        is_sound(found) and not is_the_keys(found) for found in plain.verdicts.values()
    )


def _gains_from(fit: _Fit, name: str, script: Followed, explained: Followed) -> bool:
    """Whether an answer that is not the key's would earn anything through the other paper's numbers."""
    found = script.verdicts[name]
    if found.value is None or is_the_keys(found):
        return False
    if name in fit.answers:
        return not (isinstance(found, Wrong) and isinstance(explained.verdicts[name], Wrong))
    is_pick = name not in script.attempt.numbers
    return is_pick and is_sound(found) and any(each in fit.answers for each in found.after)


def _query(plain: Followed, fit: _Fit, held: list[str]) -> Query:
    attempt = plain.attempt
    own, other = attempt.question.variant.values, fit.other.question.variant.values
    rows = [
        Comparison(name, None, float(own[name]), float(other[name]))
        for name in given_names(attempt.question.task)
        if own[name] != other[name]
    ]
    rows += [
        Comparison(name, attempt.numbers[name].value, float(own[name]), float(other[name]))
        for name in fit.answers
    ]
    stamp = stamp_of([(name, plain.verdicts[name].value) for name in fit.answers], fit.other.paper)
    ruling = attempt.own_work.get(held[0])
    return Query(
        Asked.OTHER_PAPER,
        Message.MAY_NOT_BE_OWN_NUMBERS,
        (note(Message.ASK_OTHER_PAPER, paper=fit.other.paper),),
        stamp,
        ruling if ruling and ruling.holds_for(stamp) and ruling.reply in (Reply.YES, Reply.NO) else None,
        also=tuple(held[1:]),
        other_paper=fit.other.paper,
        comparisons=tuple(rows),
    )


def _fitting_paper(papers: OtherPapers, plain: Followed, explained: Followed) -> _Fit | None:
    attempt = plain.attempt
    wrong = _unexplained(plain, explained)
    if not wrong:
        return None
    reach = _reaches(plain)
    task = attempt.question.task.key
    votes: Counter[int] = Counter()
    others: dict[int, OtherQuestion] = {}
    for name in wrong:
        value, most = reach[name]
        near = papers.between(task, name, value - most, value + most)
        votes.update(map(id, near))
        others.update(zip(map(id, near), near, strict=True))

    fits = partial(_fits, reach)

    # One wrong number proves little, so then every other number must fit the paper too.
    likely = [others[key] for key, count in votes.most_common() if count > 1]
    if len(wrong) == 1:
        likely = [each for each in others.values() if all(fits(each, name) for name in reach)]
    right = [name for name in reach if is_the_keys(plain.verdicts[name])]
    best, least = None, _BEYOND_CHANCE
    for other in likely[:_MOST_PAPERS_WEIGHED]:
        fitting = [name for name in wrong if fits(other, name)]
        ways = 1 if len(fitting) == len(wrong) else _PARTLY * math.comb(len(wrong), len(fitting))
        chance = ways * math.prod(
            wrong[name].chance(float(other.question.variant.values[name]), expected=False) for name in fitting
        )
        if chance > least:
            continue
        # Only the papers that share the same right answers could have fitted in this way.
        shared = [name for name in right if fits(other, name)]
        too_many = least / chance if chance else 0.0
        chance *= max(_count_sharing(papers, plain, {name: reach[name] for name in shared}, too_many), 1)
        if chance <= least:
            answers = tuple(name for name in reach if name not in right and fits(other, name))
            best, least = _Fit(other, answers), chance
    return best


def _count_sharing(papers: OtherPapers, plain: Followed, right: Reaches, too_many: float) -> int:
    """How many other papers have the same `right` answers. The count stops once they are too many."""
    task = plain.attempt.question.task.key
    if not right:
        return len(papers.of(task)) - 1
    near = (papers.between(task, name, value - most, value + most) for name, (value, most) in right.items())
    count = 0
    for other in min(near, key=len):
        if other.question.given != plain.attempt.question.given and all(
            _fits(right, other, n) for n in right
        ):
            count += 1
        if count > too_many:
            break
    return count


def may_fit_other_paper(plain: Followed) -> bool:
    """Whether one other paper has every number so far, a wrong one among them. More answers may prove it."""
    attempt, papers = plain.attempt, plain.attempt.circumstances.other_papers
    wrong = [name for name in attempt.numbers if isinstance(plain.verdicts[name], Wrong)]
    if papers is None or not wrong:
        return False
    reach = _reaches(plain)
    value, most = reach[wrong[0]]
    near = papers.between(attempt.question.task.key, wrong[0], value - most, value + most)
    return any(all(_fits(reach, other, name) for name in reach) for other in near)


def _fits(reach: Reaches, other: OtherQuestion, name: str) -> bool:
    (value, most), variant = reach[name], other.question.variant
    return miss(variant.problem.steps[name], value, float(variant.values[name])) <= most


def _unexplained(plain: Followed, explained: Followed) -> dict[str, WrongNumber]:
    """The wrong numbers that are each a coincidence of their own, if they fit another paper.

    A value that was doubled may well be another paper's, so its answers are none. The answers that one
    miscopied value explains are one.
    """
    left_out = set(explained.misplaced)
    for each in explained.explanations:
        if each.established:
            left_out.update(each.answers[1:] if each.cause.slip is Slip.MISCOPIED else each.answers)
    attempt, found = plain.attempt, {}
    for name, verdict in plain.verdicts.items():
        if isinstance(verdict, Wrong) and name in attempt.numbers and name not in left_out:
            step = attempt.problem.steps[name]
            found[name] = wrong_number(attempt, step, float(verdict.value), verdict.target)
    return found


def _reaches(plain: Followed) -> Reaches:
    attempt, found = plain.attempt, {}
    for name in attempt.numbers:
        verdict, step = plain.verdicts[name], attempt.problem.steps[name]
        if isinstance(verdict.value, float) and verdict.target:
            width = half_width(attempt.problem, step, verdict.value, plain.work.key, plain.work.tolerance)
            rounding = wrong_number(attempt, step, verdict.value, verdict.target).likely
            found[name] = verdict.value, _SHARE_OF_TOLERANCE * width + rounding
    return found
