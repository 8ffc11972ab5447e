"""The marks that a scanner reads: each paper's code, and each page's barcodes and corner squares as paths."""

import hashlib
import re
from collections.abc import Sequence
from functools import cache
from itertools import count
from typing import Any

from stepmark.exam.model import Paper, Record
from stepmark.exam.printed import BUILD_DIGITS, PAPER_DIGITS, PageCode, Rect, page_marks

_POINTS_PER_MM = 72 / 25.4
_DARK = re.compile(b"\0+")


def _digits(length: int, *facts: object) -> str:
    number = int.from_bytes(hashlib.sha256(ascii(facts).encode()).digest())
    return f"{number % 10**length:0{length}}"


def paper_codes(record: Record, papers: Sequence[Paper]) -> dict[str, tuple[str, str]]:
    """The build's digits and each paper's, by its name. They tell nothing of the student without the seed."""
    if not record.exam.codes:
        return {paper.name: ("", "") for paper in papers}
    issued = [paper.printed for paper in record.papers if paper.printed and paper.printed.code]
    facts = (record.seed, record.versions, record.example, sorted(record.exam.sources.items()))
    build = issued[0].build if issued else _digits(BUILD_DIGITS, *facts)
    taken, codes = {printed.code for printed in issued}, {}
    for paper in papers:
        own = [record.seed, paper.name]
        # Large print moves the boxes, so a paper that is issued again in it must not pass for the first.
        if paper.large_print:
            own.append("large")
        if _numbers_may_differ(record, paper):
            own.append(paper.numbers)
        tries = (_digits(PAPER_DIGITS, *own, n) for n in count())
        code = next(code for code in tries if code not in taken)
        taken.add(code)
        codes[paper.name] = (build, code)
    return codes


def _numbers_may_differ(record: Record, paper: Paper) -> bool:
    """Whether another build from the same files and seed could give a paper of this name other numbers.

    A roster can choose a student's version, and a paper added after `amend` is drawn from other files.
    Any other paper keeps one code, so that its pages still scan if the same exam has to be built again.
    """
    is_a_students = bool(paper.student or paper.copy_of)
    return record.revision > 1 or (is_a_students and bool(paper.version))


@cache
def _runs(modules: bytes, left: int) -> str:
    """The dark rectangles in a short stretch of a row, with Y for the row's number."""
    return "".join(f"{left + run.start()} Y {len(run[0])} 1 re " for run in _DARK.finditer(modules))


def _barcode(text: str, kind: str, place: Rect, **options: str | bool) -> str:
    """One filled path, so that no seam shows between the modules."""
    import zxingcpp

    symbol = zxingcpp.create_barcode(text, zxingcpp.barcode_format_from_str(kind), **options)
    image: Any = zxingcpp.write_barcode_to_image(symbol, add_quiet_zones=False)
    pixels, width = bytes(image), image.shape[1]
    module, rows = place.width / width, []
    for row, start in enumerate(range(0, len(pixels), width)):
        middle = start + width // 2
        halves = _runs(pixels[start:middle], 0) + _runs(pixels[middle : start + width], width // 2)
        rows.append(halves.replace("Y", str(row)))
    return f"q {module:.4f} 0 0 {module:.4f} {place.x:.3f} {place.y:.3f} cm {''.join(rows)}f Q\n"


def marks_tex(size: str, build: str, paper: str, pages: int) -> str:
    """The TeX that puts the marks on the first `pages` pages of the next document."""
    marks = page_marks(size)
    corners = " ".join("{:g} {:g} {:g} {:g} re".format(*corner) for corner in marks.corners)
    start = f"0 g {_POINTS_PER_MM:.5f} 0 0 {-_POINTS_PER_MM:.5f} 0 0 cm {corners} f\n"
    texts = (PageCode(build, paper, page).text for page in range(1, pages + 1))
    return "".join(
        f"\\smmarks{{{start}{_barcode(text, 'QRCode', marks.qr, ec_level='Q')}"
        f"{_barcode(text, 'DataMatrix', marks.matrix, force_square=True)}}}\n"
        for text in texts
    )
