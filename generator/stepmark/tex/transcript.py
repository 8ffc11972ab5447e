"""Reading what TeX said: how many pages each document has, what stuck out, and why it stopped."""

import re
from dataclasses import dataclass

from stepmark.errors import InputError
from stepmark.tex.documents import PLACE

_PAGES = re.compile(r"(?m)^stepmark: pages (\d+)\.")
_OVERFULL = re.compile(r"(?m)^Overfull \\([hv])box \(([\d.]+)pt too \w+\)(?:.*? lines? (\d+))?")
_ERROR = re.compile(r"(?m)^! ?(.*)")
_LINE = re.compile(r"(?m)^l\.(\d+) (.*)\n(.*)")
_MISSING = re.compile(r"File `([^']+)' not found")


class TexError(InputError):
    """TeX could not finish."""


@dataclass(frozen=True)
class Overfull:
    """Something that runs `points` past the right margin, or past the foot of the page if `tall`."""

    where: str
    text: str
    points: float
    tall: bool = False

    def __str__(self) -> str:
        margin = "the foot of the page" if self.tall else "the margin"
        text = f": {self.text}" if self.text else ""
        return f"{self.where} runs {self.points * 0.3515:.1f} mm past {margin}{text}"


def page_counts(transcript: str) -> list[int]:
    """The number of pages of each document finished so far."""
    return [int(count) for count in _PAGES.findall(transcript)]


def _where(lines: list[str], number: int) -> str:
    marks = (lines[n] for n in range(min(number, len(lines)) - 1, -1, -1) if lines[n].startswith(PLACE))
    return next(marks, "the document").removeprefix(PLACE)


def _brief(text: str, limit: int = 120) -> str:
    text = " ".join(text.split())
    return text if len(text) <= limit else text[:limit] + "..."


def overfull(transcript: str, source: str) -> list[Overfull]:
    """Every line and page that TeX could not fit."""
    matches = list(_OVERFULL.finditer(transcript))
    lines = source.split("\n") if matches else []
    found = []
    for match in matches:
        number = min(int(match[3] or 0), len(lines))
        text = _brief(lines[number - 1]) if number else ""
        found.append(Overfull(_where(lines, number), text, float(match[2]), tall=match[1] == "v"))
    return found


def failure(transcript: str, source: str, engine: str) -> TexError:
    """The first error, with the problem that it is in and the text that caused it."""
    error = _ERROR.search(transcript)
    if error is None:
        last = _brief(" ".join(transcript.splitlines()[-2:]), 240) or "no message"
        return TexError(f"TeX ({engine}) failed ({last}); mend its installation, or choose another --engine")
    if missing := _MISSING.search(error[1]):
        cure = "install it in your TeX, take it out of the preamble, or choose another --engine"
        return TexError(f"TeX ({engine}) has no file {missing[1]}; {cure}")
    reason = error[1].strip().rstrip(".").removeprefix("LaTeX Error: ")
    context = transcript[error.end() :].lstrip("\n")
    if reason == "Undefined control sequence" and (names := re.findall(r"\\\w+", context.split("\n")[0])):
        reason = f"{names[-1]} is not a command that it knows"
    at = _LINE.search(context)
    if at is None:
        runaway = re.search(r"(?m)^Runaway .*\n(.*)", transcript)
        near = f", after: {_brief(runaway[1])}" if runaway else ""
        return TexError(f"TeX ({engine}) stopped: {reason}{near}; look for a brace or a $ left open")
    lines = source.split("\n")
    number = min(int(at[1]), len(lines))
    text = _brief(at[2][-100:] + at[3].strip()[:40], 150)
    return TexError(f"{_where(lines, number)}: TeX ({engine}) stopped: {reason}; correct the text at: {text}")
