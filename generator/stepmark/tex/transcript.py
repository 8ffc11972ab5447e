"""Reading what TeX said: each document's pages and spots, what stuck out, and why it stopped."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from stepmark.errors import InputError
from stepmark.tex.documents import PLACE

_PAGES = re.compile(r"(?m)^stepmark: pages (\d+)\.")
_AT = re.compile(r"(?m)^stepmark: at (-?\d+) (-?\d+) (?:page|(\d+) (\d+) (\S+))")
_MM = 25.4 / 72.27 / 65536  # in one of TeX's scaled points
_OVERFULL = re.compile(r"(?m)^Overfull \\([hv])box \(([\d.]+)pt too \w+\)(?:.*? lines? (\d+))?")
_ERROR = re.compile(r"(?m)^! ?(.*)")
_LINE = re.compile(r"(?m)^l\.(\d+) (.*)\n(.*)")
_ARGUMENT = re.compile(r"<argument> (.*)\n(.*)")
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


class Spot(NamedTuple):
    r"""Where a `\smspot` was set: its page, from 1, and its left, top, width and height in millimetres."""

    tag: str
    page: int
    rect: tuple[float, float, float, float]


class Made(NamedTuple):
    """How a document came out."""

    pages: int
    spots: tuple[Spot, ...]


def documents_made(transcript: str) -> list[Made]:
    """Each document that was finished."""
    pieces = _PAGES.split(transcript)
    return [Made(int(pages), _spots(said)) for said, pages in zip(pieces[::2], pieces[1::2], strict=False)]


def _spots(said: str) -> tuple[Spot, ...]:
    # Engines differ in where they measure from, so each page reports its own top left corner first.
    spots, page, left, top = [], 0, 0, 0
    for x, y, width, height, tag in _AT.findall(said):
        if tag:
            spots.append(_spot(tag, page, int(x) - left, top - int(y), width, height))
        else:
            page, left, top = page + 1, int(x), int(y)
    return tuple(spots)


@lru_cache(maxsize=4096)
def _spot(tag: str, page: int, left: int, bottom: int, width: str, height: str) -> Spot:
    x, y, w, h = (round(size * _MM, 2) for size in (left, bottom - int(height), int(width), int(height)))
    return Spot(tag, page, (x, y, w, h))


def _where(lines: list[str], number: int) -> str:
    marks = (lines[n] for n in range(min(number, len(lines)) - 1, -1, -1) if lines[n].startswith(PLACE))
    return next(marks, "the document").removeprefix(PLACE).replace("\t", "")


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
    # The line's end is far from the fault where TeX had read a long argument, so it shows that too.
    before, after = inner.groups() if (inner := _ARGUMENT.match(context)) else (at[2], at[3])
    text = _brief(before[-100:] + after.strip()[:40], 150)
    return TexError(f"{_where(lines, number)}: TeX ({engine}) stopped: {reason}; correct the text at: {text}")
