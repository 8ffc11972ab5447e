"""A QTI 1.2 package for Canvas's Classic Quizzes: a quiz for each version, and a question for each blank."""

import hashlib
import html
import io
import math
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from stepmark.exam.content import Box
from stepmark.exam.model import Question, Record
from stepmark.exam.quiz import Code, blank_steps, code_for, quiz_question
from stepmark.export import pages
from stepmark.export.account import Export, asked_steps, counted, number, shared_losses, total_points
from stepmark.export.blanks import Band, Blank
from stepmark.export.markup import add, document
from stepmark.export.pages import Page, Writer
from stepmark.export.pieces import ending, pieces
from stepmark.problem.model import Step
from stepmark.text import Prose

# Each quiz has to be assigned by hand, and has a column of its own in the gradebook.
DEFAULT_LIMIT = 10
_IMAGES = "stepmark-figures"
_GRAIN = 10_000  # Canvas may round what is typed to four decimals
_NARROWEST = 10 / _GRAIN
_LARGEST = 1e11  # beyond this, a float no longer holds four decimals
# Canvas replaces a longer question with an apology, and its editor refuses a longer comment. Both leave room
# for the addresses of images, which grow on import.
MAX_TEXT, MAX_COMMENT = 15_000, 5_000
_QTI = "http://www.imsglobal.org/xsd/ims_qtiasiv1p2"
_CANVAS = "http://canvas.instructure.com/xsd/cccv1p0"
_PACKAGE = "http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1"
_SETTINGS = "associatedcontent/imscc_xmlv1p1/learning-application-resource"

# The power of ten in which a number is asked for, by its problem's place and name, and its step's name.
Powers = Mapping[tuple[int, str, str], int]


@dataclass(frozen=True)
class _Quiz:
    ident: str
    title: str
    pages: tuple[Page, ...]


def canvas_package(record: Record, limit: int | None = None) -> Export:
    """A quiz for each distinct paper of the record, and at most `limit`."""
    exam, points = record.exam, total_points(record.exam)
    limit = limit or max(record.versions, DEFAULT_LIMIT)
    distinct = _distinct(record)
    quizzes = [
        _quiz(record, version or str(position), questions)
        for position, (version, questions) in enumerate(distinct[:limit], 1)
    ]
    every = [page for quiz in quizzes for page in quiz.pages]
    # Canvas puts images among the course's files, where a student could come upon those of the solution.
    writer = Writer(exam, every, f"%24IMS-CC-FILEBASE%24/{_IMAGES}/", solution_figures=False)
    powers = _powers(every)
    files = {"imsmanifest.xml": _manifest(quizzes, list(writer.images))}
    for quiz in quizzes:
        files[f"{quiz.ident}/{quiz.ident}.xml"] = _assessment(writer, quiz, powers)
        files[f"{quiz.ident}/assessment_meta.xml"] = _settings(writer, quiz)
    files |= {f"{_IMAGES}/{name}": image for name, image in writer.images.items()}
    setup = [
        f"It holds {counted(len(quizzes), 'quiz', 'quizzes')}, one for each version.",
        'Import it as a "QTI .zip file"; then assign each quiz to its own students, and publish it.',
        'Results are hidden: tick "Let Students See Their Quiz Responses" once all have finished.',
    ]
    setup += [
        f"Problem {entry + 1}, {problem}: {step} is asked for in multiples of 1e{power}, as Canvas rounds."
        for (entry, problem, step), power in powers.items()
        if power
    ]
    losses = [
        *shared_losses(exam),
        "Follow-through and implied credit: Canvas marks each answer against the key alone, so one slip can "
        "cost every later step, and stepmark cannot regrade it.",
    ]
    if any(step.rubric.mistakes for step in asked_steps(exam)):
        losses.append("Known mistakes: Canvas would give them full credit, so they earn nothing.")
    if any(step.figures for page in every for step in page.question.task.steps):
        losses.append("The solution's figures: students could find them among the course's files.")
    if any(len(text) > MAX_COMMENT for page in every for text in _solutions(writer, page).values()):
        losses.append(f"The start of any answer's working that is over {MAX_COMMENT:,} characters long.")
    if len(distinct) > limit:
        losses.append(f"Papers past the first {limit}: --limit {len(distinct)} exports them all.")
    return Export(_zipped(files), points, tuple(setup), tuple(losses))


def _distinct(record: Record) -> list[tuple[str, list[Question]]]:
    """Each version's letter, if it has one, and those of its questions that have blanks."""
    papers = sorted(record.papers, key=lambda paper: (len(paper.version), paper.version))
    # A pool's member with nothing to ask gives way to another, so that every quiz has the same points.
    spare = {q.entry: q for paper in reversed(papers) for q in paper.questions if blank_steps(q.task)}
    found: dict[str | tuple[Code, ...], tuple[str, list[Question]]] = {}
    for paper in papers:
        questions = [
            q if blank_steps(q.task) else spare[q.entry] for q in paper.questions if q.entry in spare
        ]
        codes = tuple(code_for(record, question) for question in questions)
        found.setdefault(paper.version or codes, (paper.version, questions))
    return list(found.values())


def _quiz(record: Record, version: str, questions: Sequence[Question]) -> _Quiz:
    exam = record.exam
    title = f"{exam.title[:200]}, {exam.words['version']} {version}"
    if record.revision > 1:
        title += f" (revision {record.revision})"
    # Canvas overwrites a quiz that it has imported under the same identifier.
    codes = [str(code_for(record, question)) for question in questions]
    ident = "q" + hashlib.sha256(repr((title, codes)).encode()).hexdigest()[:24]
    asked = (quiz_question(record, question, code_for(record, question)) for question in questions)
    return _Quiz(
        ident, title, tuple(pages.page_for(exam, *pair) for pair in zip(questions, asked, strict=True))
    )


def _place(page: Page, step: Step) -> tuple[int, str, str]:
    return page.question.entry, page.question.task.problem.name, step.name


def _accepted(blank: Blank) -> list[Band]:
    return [band for band in blank.bands if band.credit == 1]


def _powers(every: Sequence[Page]) -> Powers:
    """One power for a step in all versions, so that it says nothing of any one answer."""
    bands: dict[tuple[int, str, str], list[Band]] = {}
    for page in every:
        for blank in page.blanks.values():
            bands.setdefault(_place(page, blank.step), []).extend(b for b in _accepted(blank) if b.width)
    powers = dict.fromkeys(bands, 0)
    for place, own in bands.items():
        if any(band.width < _NARROWEST or abs(band.middle) > _LARGEST for band in own):
            powers[place] = 3 * math.floor(math.log10(min(band.width for band in own) * 100) / 3)
    return powers


def _assessment(writer: Writer, quiz: _Quiz, powers: Powers) -> bytes:
    root = Element("questestinterop", xmlns=_QTI)
    section = add(
        add(root, "assessment", ident=quiz.ident, title=quiz.title), "section", ident="root_section"
    )
    for position, page in enumerate(quiz.pages, 1):
        heading = f"{writer.exam.words['problem']} {position}"
        name = page.question.task.problem.name
        for text in pieces(writer.statement(page) + writer.data(page.data), MAX_TEXT, name):
            _item(section, quiz, heading, "text_only_question", 0, text)
        solutions, lead = _solutions(writer, page), ""
        for part in page.sheet.parts:
            lead += writer.part(page, part)
            for box in part.boxes:
                blank, power = page.blanks[box.step.name], powers[_place(page, box.step)]
                kind = (
                    "numerical"
                    if blank.bands
                    else "multiple_choice"
                    if len(blank.menus) == 1
                    else "multiple_dropdowns"
                )
                *before, text = pieces(lead + _prompt(writer, box, blank, power), MAX_TEXT, name)
                for each in before:
                    _item(section, quiz, heading, "text_only_question", 0, each)
                item = _item(
                    section, quiz, f"{heading}: {box.step.name}", f"{kind}_question", blank.points, text
                )
                _marking(item, blank, power, ending(solutions[box.step.name], MAX_COMMENT))
                lead = ""
        for text in pieces(lead, MAX_TEXT, name) if lead else ():
            _item(section, quiz, heading, "text_only_question", 0, text)
    return document(root)


def _solutions(writer: Writer, page: Page) -> dict[str, str]:
    """For each blank, the working since the blank before it; the last also takes whatever follows."""
    solutions, text = {}, ""
    for step in (step for _, steps in page.key.parts for step in steps):
        text += writer.worked(step)
        if step.step.name in page.blanks:
            solutions[step.step.name], text = text, ""
    solutions[next(reversed(solutions))] += text
    return solutions


def _prompt(writer: Writer, box: Box, blank: Blank, power: int) -> str:
    if len(blank.menus) > 1:
        menus = " ".join(f"[position{n}]" for n in range(1, len(blank.menus) + 1))
        return f"{writer.options(box)}<p>{writer.word('order')}: {menus}</p>"
    if blank.menus:
        return writer.options(box)
    unit = rf"10^{{{power}}}\,{box.unit}" if power else box.unit
    asked = pages.math(box.symbol)
    if unit:
        asked = writer.word("quiz_multiples" if power else "quiz_unit", symbol=asked, unit=pages.math(unit))
    return f"{pages.block(box.caption)}<p><strong>{asked}</strong></p>"


def _item(section: Element, quiz: _Quiz, title: str, kind: str, points: float, text: str) -> Element:
    item = add(section, "item", ident=f"{quiz.ident}i{len(section) + 1}", title=title)
    metadata = add(item, "itemmetadata/qtimetadata")
    for label, entry in (("question_type", kind), ("points_possible", number(points))):
        field = add(metadata, "qtimetadatafield")
        add(field, "fieldlabel", label)
        add(field, "fieldentry", entry)
    add(item, "presentation/material/mattext", f"<div>{text}</div>", texttype="text/html")
    return item


def _ends(band: Band, power: int) -> Iterator[str]:
    """A band's ends, moved outwards to four decimals, so that rounding never takes an answer out of it."""
    for sign, outwards in ((-1, math.floor), (1, math.ceil)):
        end = (band.middle + sign * band.width) / 10.0**power
        yield f"{outwards(round(end * _GRAIN, 6)) / _GRAIN:.4f}"


def _marking(item: Element, blank: Blank, power: int, solution: str) -> None:
    presentation, processing = item[-1], add(item, "resprocessing")
    add(processing, "outcomes/decvar", maxvalue="100", minvalue="0", varname="SCORE", vartype="Decimal")
    always = add(processing, "respcondition", **{"continue": "Yes"})
    add(always, "conditionvar/other")
    add(always, "displayfeedback", feedbacktype="Response", linkrefid="general_fb")
    add(
        add(item, "itemfeedback", ident="general_fb"),
        "flow_mat/material/mattext",
        solution,
        texttype="text/html",
    )

    def scoring(share: int = 1) -> Element:
        condition = add(processing, "respcondition", **({"continue": "No"} if share == 1 else {}))
        test = add(condition, "conditionvar")
        add(condition, "setvar", number(100 / share), action="Set" if share == 1 else "Add", varname="SCORE")
        return test

    if blank.bands:
        response = add(presentation, "response_str", ident="response1", rcardinality="Single")
        add(add(response, "render_fib", fibtype="Decimal"), "response_label", ident="answer1")
    for band in _accepted(blank):
        test = scoring()
        for tag, end in zip(("vargte", "varlte"), _ends(band, power), strict=True):
            add(test, tag, end, respident="response1")
    for position, menu in enumerate(blank.menus, 1):
        ident = "response1" if len(blank.menus) == 1 else f"response_position{position}"
        response = add(presentation, "response_lid", ident=ident, rcardinality="Single")
        if len(blank.menus) > 1:
            add(response, "material/mattext", f"position{position}")
        choices = add(response, "render_choice")
        for index, option in enumerate(menu, 100 * position):
            label = add(choices, "response_label", ident=str(index))
            add(label, "material/mattext", option.text, texttype="text/plain")
            if option.credit == 1 and option.mistake is None:
                add(scoring(len(blank.menus)), "varequal", str(index), respident=ident)


def _settings(writer: Writer, quiz: _Quiz) -> bytes:
    root = Element("quiz", identifier=quiz.ident, xmlns=_CANVAS)
    course = writer.exam.course and f"<p>{html.escape(writer.exam.course)}</p>"
    add(root, "title", quiz.title)
    add(root, "description", course + pages.block(Prose(writer.exam.instructions)) + writer.rules(quiz.pages))
    add(root, "quiz_type", "assignment")
    add(root, "points_possible", number(sum(page.question.task.points for page in quiz.pages)))
    add(root, "shuffle_answers", "false")
    add(root, "one_question_at_a_time", "false")
    # Otherwise the first to finish would have the worked solution while others are still at work.
    add(root, "hide_results", "always")
    return document(root)


def _manifest(quizzes: Sequence[_Quiz], images: Sequence[str]) -> bytes:
    root = Element("manifest", identifier=f"{quizzes[0].ident}m", xmlns=_PACKAGE)
    metadata = add(root, "metadata")
    add(metadata, "schema", "IMS Content")
    add(metadata, "schemaversion", "1.1.3")
    add(root, "organizations")
    resources = add(root, "resources")
    for ident in (quiz.ident for quiz in quizzes):
        resource = add(resources, "resource", identifier=ident, type="imsqti_xmlv1p2")
        add(resource, "file", href=f"{ident}/{ident}.xml")
        add(resource, "dependency", identifierref=f"{ident}s")
        path = f"{ident}/assessment_meta.xml"
        add(add(resources, "resource", identifier=f"{ident}s", type=_SETTINGS, href=path), "file", href=path)
    for name in images:
        path = f"{_IMAGES}/{name}"
        add(add(resources, "resource", identifier=name, type="webcontent", href=path), "file", href=path)
    return document(root)


def _zipped(files: Mapping[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as package:
        for name, data in files.items():
            # An entry with no date of its own, so that the same record gives the same bytes.
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            package.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
