"""The time that a paper's cover allows, with any extra time added."""

import math
import re

from stepmark.exam.model import Exam, Paper

_HOURS = r"(?:(\d{1,2}(?:[.,]\d{1,2})?) ?(?:h|hrs?|hours?|heures?|horas?|ore|uur|std|stunden?)\.?)?"
_MINUTES = r"(?:(\d{1,4}) ?(?:min|mins|minutes?|minuten|minutos|minuti)\.?)?"
_DURATION = re.compile(rf"{_HOURS},? ?(?:and )?{_MINUTES}", re.IGNORECASE)


def time_allowed(exam: Exam, paper: Paper) -> str:
    """A duration that is plainly hours and minutes is added up; any other is shown with what to add."""
    if not paper.extra_time:
        return exam.duration
    found = _DURATION.fullmatch(exam.duration.strip())
    if not (found and any(found.groups())):
        return f"{exam.duration} + {paper.extra_time}".strip()
    minutes = 60 * float((found[1] or "0").replace(",", ".")) + int(found[2] or 0)
    amount = float(paper.extra_time.rstrip("% min"))
    minutes += minutes * amount / 100 if paper.extra_time.endswith("%") else amount
    return exam.words["minutes"].replace("{n}", str(math.ceil(minutes - 1e-9)))
