"""Credit that may be luck goes to a person: a number that equals a given, or one right among fillers."""

from dataclasses import replace

from stepmark.grading.guards import is_filler
from stepmark.grading.matching import Followed
from stepmark.grading.messages import Message, Note
from stepmark.grading.model import Verdict
from stepmark.grading.queries import Asked, Query, stamp_of
from stepmark.grading.rulings import Reply
from stepmark.grading.verdicts import Refused, Withheld

_SEVERAL = 3


def with_coincidences(script: Followed) -> tuple[Followed, dict[str, Query]]:
    """The script with each lucky number withheld unless a marker has accepted it, and the queries on them."""
    verdicts, queries = dict(script.verdicts), {}
    for name, reason in _lucky(script).items():
        found = verdicts[name]
        if found.value is None or found.target is None or name not in script.attempt.boxes:
            continue
        stamp = stamp_of([(name, found.value)], found.target.value)
        ruling = script.attempt.rulings.get(name)
        if ruling and not (ruling.holds_for(stamp) and ruling.reply in (Reply.YES, Reply.NO)):
            ruling = None
        queries[name] = Query(Asked.COINCIDENCE, reason, (Note(Message.ASK_WORKED_OUT),), stamp, ruling)
        if ruling is None or ruling.reply is Reply.NO:
            verdicts[name] = Withheld(found.value, found.target, Message.NO_WORKING_FOUND)
        elif isinstance(found, Refused):
            verdicts[name] = found.followed
    return replace(script, verdicts=verdicts), queries


def _lucky(script: Followed) -> dict[str, Message]:
    attempt = script.attempt
    credited = [name for name in attempt.numbers if script.verdicts[name].word is not Verdict.WRONG]
    if is_filler(attempt):
        return dict.fromkeys(credited, Message.SAME_EVERYWHERE)
    if len(attempt.numbers) - len(credited) >= _SEVERAL:
        copied = [name for name, read in attempt.numbers.items() if read.written in attempt.printed_givens]
        wrong = [name for name in copied if name not in credited]
        if len(wrong) >= _SEVERAL and 2 * len(wrong) > len(attempt.numbers):
            return dict.fromkeys((name for name in credited if name in copied), Message.GIVENS_EVERYWHERE)
    found = {}
    for name, verdict in script.verdicts.items():
        if not isinstance(verdict, Refused):
            continue
        if verdict.reason is Message.REPEATS_GIVEN_BY_CHANCE:
            found[name] = Message.EQUALS_A_GIVEN
        elif verdict.reason is Message.FROM_A_GIVEN:
            found[name] = Message.RESTS_ON_A_GIVEN
        # A student who has worked out several other numbers has probably worked out this one too.
        elif verdict.reason is Message.REPEATS_INPUT and attempt.has_working and len(credited) >= _SEVERAL:
            found[name] = Message.EQUALS_AN_INPUT
    return found
