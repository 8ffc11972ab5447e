"""Reads what a marker has answered to a query, from the text that an answer file or the page gives.

The text is `yes`, `no`, `shown Re, Nu` or `in Nu`. The page adds the answer and the stamp of the evidence
that the marker saw, as in `no: 57 #3fa1c2`. A ruling lapses if either of them changes.
"""

import re
from collections.abc import Collection
from dataclasses import dataclass
from enum import StrEnum

from stepmark.students import Answer
from stepmark.units.typed import clean, read_yes_no

_MAX_LENGTH = 4000
_STAMPED = re.compile(r"(.*) #([0-9a-f]{6})", re.S)


class Reply(StrEnum):
    YES = "yes"
    NO = "no"
    SHOWN = "shown"  # the working has these steps right, and not the others
    IN = "in"  # the slip was made in this step


@dataclass(frozen=True)
class Ruling:
    reply: Reply
    steps: frozenset[str] = frozenset()
    stamp: str = ""  # a ruling with none holds for any evidence

    def holds_for(self, stamp: str) -> bool:
        return self.stamp in ("", stamp)


def read_ruling(ruling: Answer | None, answer: Answer | None, steps: Collection[str]) -> Ruling | None:
    """None if there is no ruling, if it cannot be read, or if it was made on another answer."""
    if ruling is None or ruling.doubt:
        return None
    text, stamp = ruling.text[:_MAX_LENGTH].strip(), ""
    if stamped := _STAMPED.fullmatch(text):
        text, stamp = stamped.groups()
    said, colon, about = text.partition(":")
    if colon and about.split() != (answer.text.split() if answer else []):
        return None
    word, *typed = re.split(r"[\s,;&]+", clean(said).strip(" ,;."))
    if word.casefold() in (Reply.SHOWN, Reply.IN):
        reply = Reply(word.casefold())
        names = [_step_named(name, steps) for name in typed if name != "and"]
        is_whole = all(name in steps for name in names) and (reply is Reply.SHOWN or len(names) == 1)
        return Ruling(reply, frozenset(names), stamp) if is_whole else None
    meant = read_yes_no(clean(said))
    if not isinstance(meant, bool):
        return None
    return Ruling(Reply.YES if meant else Reply.NO, stamp=stamp)


def _step_named(typed: str, steps: Collection[str]) -> str:
    """Capitals matter only where they tell two steps apart, as q and Q."""
    alike = [name for name in steps if name.casefold() == typed.casefold()]
    return alike[0] if len(alike) == 1 else typed
