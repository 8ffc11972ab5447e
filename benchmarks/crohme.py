"""Reads real handwriting from the CROHME competitions' InkML files: whole numbers, and each writer's glyphs.

The strokes and their labels are the work of CROHME's organisers and writers, for non-commercial use. They
are not part of this project: docs/handwriting.md says where to get them.
"""

import re
import zlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

Strokes = list[np.ndarray]  # each of shape (points, 2), with y downwards
_NUMBER = re.compile(r"-?(?:0|[1-9]\d*)(?:\.\d+)?")
_ID = "{http://www.w3.org/XML/1998/namespace}id"
# The other sets repeat these, or do not say who wrote what.
_SETS = ("TEST2016_INKML_GT", "TrainINKML/HAMEX", "TrainINKML/MfrDB", "TrainINKML/expressmatch")


@dataclass
class Writer:
    name: str
    numbers: list[tuple[str, Strokes]] = field(default_factory=list)  # as written, a digit being 1 high
    glyphs: dict[str, list[Strokes]] = field(default_factory=lambda: defaultdict(list))

    @property
    def half(self) -> str:
        """Thresholds are chosen on one half of the writers, and figures are measured on the other."""
        return ("tuning", "measured")[zlib.crc32(self.name.encode()) % 2]


def bounds(strokes: Strokes) -> tuple[np.ndarray, np.ndarray]:
    points = np.concatenate(strokes)
    return points.min(axis=0), points.max(axis=0)


def _tag(element: ElementTree.Element) -> str:
    return element.tag.rpartition("}")[2]


def _rows(element: ElementTree.Element) -> Iterator[str | None]:
    """The ids of a formula's symbols in order, with None wherever the baseline changes."""
    if not len(element):
        yield element.get(_ID)
    for child in element:
        if _tag(element) != "mrow":
            yield None
        yield from _rows(child)
        if _tag(element) != "mrow":
            yield None


def _take(path: Path, writers: dict[str, Writer]) -> None:
    root = ElementTree.parse(path).getroot()
    name = root.findtext("{*}annotation[@type='writer']", "").strip()
    if not name or (formula := root.find("{*}annotationXML")) is None:
        return
    name = f"{path.parent.name}/{name}"
    writer = writers.setdefault(name, Writer(name))
    traces = {
        trace.get("id"): np.array([point.split()[:2] for point in trace.text.split(",")], float)
        for trace in root.iterfind("{*}trace")
    }
    symbols = {}
    for group in root.iterfind("{*}traceGroup/{*}traceGroup"):
        link = group.find("{*}annotationXML")
        strokes = [traces[view.get("traceDataRef")] for view in group.iterfind("{*}traceView")]
        if link is not None and strokes:
            label = group.findtext("{*}annotation", "").strip().replace("\\times", "×")
            symbols[link.get("href")] = (label if len(label) == 1 else "?", strokes)
    row = [symbols.get(id_, ("?", [])) for id_ in _rows(formula)]
    for label, strokes in row:
        if label != "?":
            writer.glyphs[label].append(strokes)
    for run in re.finditer(r"-?[\d.]*\d", "".join(label for label, _ in row)):
        if _NUMBER.fullmatch(run[0]) and sum(map(str.isdigit, run[0])) >= 2:
            parts = row[run.start() : run.end()]
            height = np.median([np.ptp(bounds(s), axis=0)[1] for label, s in parts if label.isdigit()])
            writer.numbers.append((run[0], [stroke / height for _, s in parts for stroke in s]))


def load_writers(folder: Path) -> list[Writer]:
    """`folder` is CROHME_labeled_2016."""
    writers: dict[str, Writer] = {}
    for path in sorted(path for name in _SETS for path in (folder / name).glob("*.inkml")):
        try:
            _take(path, writers)
        except (ElementTree.ParseError, KeyError, ValueError):
            continue  # a few of the published files are malformed
    if not writers:
        raise SystemExit(f"{folder} holds none of {', '.join(_SETS)}")
    return list(writers.values())
