"""Moodle XML: a category for each problem, and a cloze question for each variant."""

import base64
import html
import math
import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from xml.etree.ElementTree import Element

from stepmark.exam.content import Box
from stepmark.exam.model import Question, Record
from stepmark.exam.quiz import Code, blank_steps, code_for, quiz_points, quiz_question
from stepmark.export import pages
from stepmark.export.account import Export, counted, number, shared_losses, total_points
from stepmark.export.blanks import Band, Blank
from stepmark.export.markup import add, document
from stepmark.export.pages import Page, Writer
from stepmark.text import Prose
from stepmark.units import plain_number

# Each question holds its own copy of every image, so a whole class's variants would be too large to upload.
DEFAULT_LIMIT = 50
_MOST_WEIGHT = 10_000  # Moodle stores the sum of a question's weights with five digits
_LONGEST_NAME = 200
_LIKE_A_BLANK = re.compile(r"\{(?=[0-9]*:|#)")
# What Moodle's emoticon filter replaces by default.
_EMOTICON = re.compile(
    r"\((?:h|heart|y|n|martin| )\)|[:;B8^]-\)|:-?[(|)P]|:-[D/oXp]|8-[.o\[]|[VP]-[.|]|xx-P|\|-\.|\}-\]|:o\)"
)
_PIECE = re.compile(r"(<[^>]*>|\\\(.*?\\\)|\\\[.*?\\\])", re.DOTALL)


def moodle_xml(record: Record, limit: int | None = None) -> Export:
    """The record's distinct variants, at most `limit` of each problem."""
    exam, points = record.exam, total_points(record.exam)
    limit = limit or max(record.versions, DEFAULT_LIMIT)
    distinct = _distinct(record)
    chosen = {
        code: pages.page_for(exam, question, quiz_question(record, question, code))
        for variants in distinct.values()
        for code, question in list(variants.items())[:limit]
    }
    writer = Writer(exam, list(chosen.values()), "@@PLUGINFILE@@/", solution_figures=True)
    top = f"{exam.title[:_LONGEST_NAME]} (revision {record.revision})"
    root = Element("quiz")
    setup = [
        "Import it into the question bank as Moodle XML.",
        f'Add one random question from each category under "{top}":',
    ]
    for index, variants in distinct.items():
        entry, codes = exam.entries[index], list(variants)[:limit]
        title = " or ".join(dict.fromkeys(task.problem.title for task in entry.tasks))
        name = f"{index + 1:0{len(str(len(exam.entries)))}} {title[:_LONGEST_NAME]}"
        add(add(root, "question", type="category"), "category/text", _path(top, name))
        for position, code in enumerate(codes, 1):
            _question(root, writer, chosen[code], code, position)
        setup.append(
            f"  {name}: {counted(len(codes), 'variant')}; set its mark to {number(quiz_points(entry))}"
        )
    setup.append(f"Set the quiz's maximum grade to {number(points)}.")
    losses = [
        *shared_losses(exam),
        "Follow-through and implied credit: Moodle marks each blank against the key alone. To restore them, "
        'download the Responses report with "question text" ticked, and give it to stepmark grade.',
    ]
    if exam.instructions.strip():
        losses.append("The exam's own instructions: put those that apply into the quiz's description.")
    if (most := max(map(len, distinct.values()))) > limit:
        losses.append(f"Variants past the first {limit} of a problem: --limit {most} exports them all.")
    return Export(document(root), points, tuple(setup), tuple(losses))


def _distinct(record: Record) -> dict[int, dict[Code, Question]]:
    found: dict[int, dict[Code, Question]] = {}
    for question in (question for paper in record.papers for question in paper.questions):
        if blank_steps(question.task):
            found.setdefault(question.entry, {}).setdefault(code_for(record, question), question)
    return dict(sorted(found.items()))


def _path(*names: str) -> str:
    # A slash within a name is doubled, and a space keeps it apart from one that parts two names.
    padded = (re.sub("^(?=/)|(?<=/)$", " ", " ".join(name.split())) for name in names)
    return "/".join(["$course$", "top", *(name.replace("/", "//") for name in padded)])


def weights(points: Sequence[float]) -> list[int]:
    """The smallest whole numbers in these proportions, or near them if those would be huge."""
    if not (worth := [each for each in points if each]):
        return [1] * len(points)
    ratios = [Fraction(each / min(worth)).limit_denominator(1000) for each in points]
    whole = [int(ratio * math.lcm(*(ratio.denominator for ratio in ratios))) for ratio in ratios]
    if sum(whole) <= _MOST_WEIGHT:
        return whole
    return [max(round(each / sum(points) * _MOST_WEIGHT), 1) for each in points]


def _question(root: Element, writer: Writer, page: Page, code: Code, position: int) -> None:
    question = add(root, "question", type="cloze")
    add(question, "name/text", f"{page.question.task.problem.name} {position:03} SM1-{code.digest}")
    for tag, text in (
        ("questiontext", _text(writer, page, code)),
        ("generalfeedback", _unfiltered(writer.solution(page))),
    ):
        field = add(question, tag, format="html")
        add(field, "text", text)
        for name, image in writer.images_in(text).items():
            add(field, "file", base64.b64encode(image).decode(), name=name, path="/", encoding="base64")
    add(question, "penalty", "0")
    add(question, "hidden", "0")


def _outside(text: str) -> str:
    """HTML in which nothing can be taken for a blank or an emoticon."""
    return _unfiltered(_LIKE_A_BLANK.sub("&#123;", text))


def _unfiltered(text: str) -> str:
    """Shields text from the emoticon filter. A formula is shielded whole, or MathJax would not see it."""

    def shielded(piece: str) -> str:
        risky = not piece.startswith("<") and _EMOTICON.search(piece)
        return f'<span class="nolink">{piece}</span>' if risky else piece

    return "".join(map(shielded, _PIECE.split(text)))


def _inside(text: str) -> str:
    """HTML as an option or a feedback within a blank, where Moodle undoes one round of entities."""
    text = _LIKE_A_BLANK.sub("&#123;", text).replace("&", "&amp;")
    text = text.replace("#", r"\#").replace("}", r"\}").replace("~", "&#126;")
    return f"{text} " if text.endswith("\\") else text


def _text(writer: Writer, page: Page, code: Code) -> str:
    shares = [(blank, len(blank.menus) or 1) for blank in page.blanks.values()]
    weight = iter(weights([blank.points / count for blank, count in shares for _ in range(count)]))
    # The code comes first because Moodle cuts a long question short in its reports.
    text = _outside(
        f'<p style="color:#666"><small>{writer.word("quiz_code")}: {code}</small></p>'
        f"{writer.statement(page)}{writer.rules([page])}"
    )
    for part in page.sheet.parts:
        text += _outside(writer.part(page, part))
        for box in part.boxes:
            text += _box(writer, box, page.blanks[box.step.name], weight)
    return text + _outside(writer.data(page.data))


def _box(writer: Writer, box: Box, blank: Blank, weight: Iterator[int]) -> str:
    caption = pages.inline(box.caption)
    before = f"<div>{caption}{':' if caption and caption[-1] not in '.?!:' else ''} "
    after = f" <small>[{writer.points(blank.points)}]</small></div>"
    if box.options:
        before = f"{writer.options(box)}<div>{writer.word('order' if len(blank.menus) > 1 else 'choose')}: "
    if blank.bands:
        before += pages.math(f"{box.symbol} =") + " "
        after = (box.unit and f" {pages.math(box.unit)}") + after
        menus = [[_alternative(_band(band), band.credit, band.mistake) for band in blank.bands]]
    else:
        menus = [
            [_alternative(_inside(html.escape(each.text)), each.credit, each.mistake) for each in menu]
            for menu in blank.menus
        ]
    kind = "NUMERICAL" if blank.bands else "MULTICHOICE"
    fields = " ".join(f"{{{next(weight)}:{kind}:{'~'.join(menu)}}}" for menu in menus)
    return f'<div style="margin:0 0 0.8em 1.5em">{_outside(before)}{fields}{_outside(after)}</div>'


def _alternative(answer: str, credit: float, mistake: Prose | None) -> str:
    feedback = f"#{_inside(_unfiltered(pages.inline(mistake)))}" if mistake and mistake.markdown else ""
    return f"{'=' if credit == 1 else f'%{round(100 * credit)}%'}{answer}{feedback}"


def _band(band: Band) -> str:
    """`middle:width`, rounded so that the whole band is still inside. The decimal mark is always a point."""
    if not band.width:
        return f"{plain_number(band.middle)}:0"
    grain = 10.0 ** (math.floor(math.log10(band.width)) - 3)
    middle = round(band.middle / grain) * grain
    width = math.ceil((band.width + abs(middle - band.middle)) / grain - 1e-6) * grain
    return f"{plain_number(middle)}:{plain_number(width)}"
