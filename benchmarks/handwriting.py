"""Measures the reader on single boxes of real handwriting, drawn into a frame and scanned.

Usage: python benchmarks/handwriting.py CROHME_labeled_2016 [--model NAME_OR_FOLDER] [--half tuning]
"""

import argparse
import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from cheques import cheques
from crohme import load_writers
from written_boxes import UNWRITTEN, Box, boxes

from stepmark.handwriting import DEFAULT_MODEL, Reading, Recogniser, find_model, read_box
from stepmark.handwriting.lifting import lift
from stepmark.handwriting.pages import MARGIN, PER_MM
from stepmark.units import ONE, Unit, read_unit
from stepmark.units.typed import Number, read_answer

TOLERANCE = 0.02  # the default for marking
# How many boxes each set has, in multiples of --count. Rare events need the most.
RIGHT = {"real": 2, "plain": 1, "mix": 2, "commas": 0.5, "units": 0.5}
NOT_RIGHT = {"near misses": 4, "struck out": 2, "two numbers": 0.5, "over the edge": 0.5, "other units": 0.5}


def _unit(box: Box) -> Unit:
    return read_unit(box.unit) if box.unit else ONE


def _number(text: str, unit: Unit) -> Number | None:
    found = read_answer(text, unit)
    return found if isinstance(found, Number) else None


def read(recogniser: Recogniser, box: Box) -> Reading:
    return read_box(recogniser, lift(box.scan, UNWRITTEN, MARGIN, PER_MM), _unit(box))


def exact(box: Box, reading: Reading) -> bool:
    """The same figures, sign, point and exponent; and the same unit, if one was written."""
    a, b = (_number(text, _unit(box)) for text in (box.written, reading.text))
    return bool(a and b and (a.value, a.figures, a.unit_written) == (b.value, b.figures, b.unit_written))


def credited(box: Box, reading: Reading) -> bool:
    """Whether it would count unseen under --accept credited."""
    key, found = (_number(text, _unit(box)) for text in (box.key, reading.text))
    if reading.doubt or not found or found.value is None:
        return False
    return abs(found.value - key.value) <= TOLERANCE * abs(key.value)


def share(count: int, of: int) -> str:
    return f"{count} of {of} ({100 * count / of:.1f} %)"


def report(name: str, found: Iterable[tuple[Box, Reading]]) -> str:
    count, kinds = Counter(), Counter()
    for box, reading in found:
        unseen = credited(box, reading)
        count.update(all=1, exact=exact(box, reading), credited=unseen, sure=not reading.doubt)
        kinds.update([box.kind] * (unseen and bool(box.kind)))
    unseen = f"credited unseen {share(count['credited'], count['all'])}"
    if name in RIGHT:
        return f"{name}: read exactly {share(count['exact'], count['all'])}; {unseen}"
    return f"{name}: {unseen} {dict(kinds) or ''}; read without a doubt {count['sure']}"


def report_cheques(found: list[tuple[Box, Reading]]) -> str:
    """Their labels leave out the marks that set thousands apart, so only the figures are compared."""
    right = [reading for box, reading in found if re.sub(r"\D", "", reading.text) == box.written]
    sure = sum(not reading.doubt for reading in right)
    return f"cheques: figures read {share(len(right), len(found))}; without a doubt {share(sure, len(found))}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("crohme", type=Path)
    parser.add_argument("--model", default=DEFAULT_MODEL)
    parser.add_argument("--half", choices=("measured", "tuning"), default="measured")
    parser.add_argument("--count", type=int, default=500)
    parser.add_argument("--cheques", type=Path, metavar="ORAND-CAR-2014-coco")
    given = parser.parse_args()
    recogniser = Recogniser(find_model(given.model, print))
    writers = [writer for writer in load_writers(given.crohme) if writer.half == given.half]
    print(f"{len(writers)} writers, of the {given.half} half")
    for name, times in (RIGHT | NOT_RIGHT).items():
        some = boxes(name, writers, round(times * given.count), given.half)
        print(report(name, ((box, read(recogniser, box)) for box in some)), flush=True)
    if given.cheques:
        print(report_cheques([(box, read(recogniser, box)) for box in cheques(given.cheques)]))


if __name__ == "__main__":
    main()
