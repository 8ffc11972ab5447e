"""Readers of Moodle XML and of Canvas's QTI packages, written from the formats' rules.

They import nothing of stepmark, and refuse what the platforms would misread.
"""

import base64
import csv
import html
import io
import re
import zipfile
from dataclasses import dataclass, field
from decimal import Decimal
from html.parser import HTMLParser
from urllib.parse import unquote
from xml.etree import ElementTree

from PIL import Image

NUMBER = r"-?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?"
OPENING = re.compile(r"\{(\d*):(NUMERICAL|NM|MULTICHOICE|MC|SHORTANSWER|SA):")


class Markup(HTMLParser):
    """The text and the images of some HTML, whose tags must balance. Bold is in capitals, as in Moodle."""

    def __init__(self, source):
        super().__init__()
        self.text, self.images, self.open, self.tags = "", [], [], set()
        self.feed(source)
        self.close()
        assert not self.open

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        if tag == "img":
            self.images.append(dict(attrs))
        if tag not in ("img", "br", "hr"):
            self.open.append(tag)

    def handle_endtag(self, tag):
        assert self.open.pop() == tag
        self.text += "\n" if tag in ("p", "div", "tr", "h4", "h5") else "\t" if tag == "td" else ""

    def handle_data(self, data):
        self.text += data.upper() if {"strong", "h4", "h5", "th"} & set(self.open) else data


def check_images(source, base, files):
    """Every image in the HTML must be a PNG among the files. Returns their names."""
    names = []
    for image in Markup(source).images:
        assert unquote(image["src"]).startswith(base)
        names.append(unquote(image["src"]).removeprefix(base))
        with Image.open(io.BytesIO(files[names[-1]])) as picture:
            assert picture.format == "PNG"
            picture.verify()
    return names


@dataclass
class Gap:
    weight: int
    kind: str
    alternatives: list  # of (fraction, answer, feedback)

    def mark(self, typed):
        """The fraction earned and the feedback: the first alternative that matches counts."""
        for fraction, answer, feedback in self.alternatives:
            if self.kind == "NUMERICAL":
                middle, tolerance = map(float, answer.split(":"))
                if abs(float(typed.replace(",", ".")) - middle) <= tolerance + 1e-14 * abs(middle):
                    return fraction, feedback
            elif typed == Markup(answer).text:
                return fraction, feedback
        return 0, ""


@dataclass
class Cloze:
    category: list
    name: str
    text: str  # with {#1}, {#2}, ... in place of the gaps
    gaps: list
    feedback: str
    files: dict

    @property
    def summary(self):
        """The question as the responses report shows it."""

        def shown(match):
            gap = self.gaps[int(match[1]) - 1]
            listed = "; ".join(answer for _, answer, _ in gap.alternatives)
            return "_____" if gap.kind == "NUMERICAL" else f"{{{listed}}}"

        return re.sub(r"\{#(\d+)\}", shown, Markup(self.text).text)[:32000]


def _unescaped(text):
    return html.unescape(text).replace("\\}", "}").replace("\\#", "#")


def _gap(weight, kind, body):
    gap = Gap(int(weight or 1), kind, [])
    for alternative in re.split(r"(?<!\\)~", body):
        credit = re.match(r"=|%(-?\d+)%|", alternative)
        fraction = 1 if credit[0] == "=" else int(credit[1] or 0) / 100
        answer, *feedback = re.split(r"(?<![\\&])(?<!&amp;)#", alternative[credit.end() :], maxsplit=1)
        assert re.fullmatch(f"{NUMBER}:{NUMBER}", answer) or kind != "NUMERICAL"
        gap.alternatives.append((fraction, _unescaped(answer), _unescaped("".join(feedback))))
    assert any(fraction == 1 for fraction, _, _ in gap.alternatives)
    assert len(gap.alternatives) > 1 or kind == "NUMERICAL"
    return gap


def _with_files(element):
    assert element.get("format") == "html"
    files = {}
    for file in element.findall("file"):
        assert (file.get("path"), file.get("encoding")) == ("/", "base64")
        assert file.get("name") not in files
        files[file.get("name")] = base64.b64decode(file.text, validate=True)
    text = element.findtext("text")
    assert set(check_images(re.sub(r"\{\d*:[A-Z]+:.*?(?<!\\)\}", "", text), "@@PLUGINFILE@@/", files)) == set(
        files
    )
    return text, files


def read_moodle(data):
    root = ElementTree.fromstring(data)
    assert root.tag == "quiz"
    questions, category = [], None
    for element in root:
        if element.get("type") == "category":
            path = re.split(r"(?<!/)/(?!/)", element.findtext("category/text"))
            assert path[:2] == ["$course$", "top"]
            category = [name.replace("//", "/").strip() for name in path[2:]]
            continue
        assert element.get("type") == "cloze"
        text, files = _with_files(element.find("questiontext"))
        feedback, more = _with_files(element.find("generalfeedback"))
        assert not re.search(r"\{#\d+\}", text)
        gaps = []
        while opening := OPENING.search(text):
            end = re.compile(r"(?<!\\)\}").search(text, opening.end())
            gaps.append(_gap(*opening.groups(), text[opening.end() : end.start()]))
            text = f"{text[: opening.start()]}{{#{len(gaps)}}}{text[end.end() :]}"
        assert 0 < sum(gap.weight for gap in gaps) < 100_000
        questions.append(Cloze(category, element.findtext("name/text"), text, gaps, feedback, files | more))
    return questions


def write_report(path, attempts, question_text=True):
    """A responses report. `attempts` maps an email to pairs of a question and what was typed in its gaps."""
    count = max(map(len, attempts.values()))
    kinds = ("Question", "Response") if question_text else ("Response",)
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        rows = csv.writer(file)
        head = ["Last name", "First name", "Email address", "Status", "Started", "Completed", "Grade/10.00"]
        rows.writerow(head + [f"{kind} {n + 1}" for n in range(count) for kind in kinds])
        for email, answered in attempts.items():
            row = [
                "Sample",
                email[:3],
                email,
                "Finished",
                "14 October 2026  9:00 AM",
                "14 October 2026  9:30 AM",
                "0",
            ]
            for question, typed in answered:
                response = "; ".join(f"part {n}: {text}" for n, text in enumerate(typed, 1)) or "-"
                row += [getattr(question, "summary", question), response][not question_text :]
            rows.writerow(row)
    return path


@dataclass
class CanvasItem:
    title: str
    kind: str
    points: float
    text: str
    feedback: str
    ranges: list = field(default_factory=list)
    menus: list = field(default_factory=list)  # of (all the options, the right ones)

    def accepts(self, number):
        """Canvas keeps four decimals of what is typed, and any range earns full credit."""
        return any(low <= Decimal(f"{number:.4f}") <= high for low, high in self.ranges)


@dataclass
class CanvasQuiz:
    title: str
    points: float
    description: str
    items: list


def _tree(data):
    root = ElementTree.fromstring(data)
    for element in root.iter():
        assert element.tag.startswith("{http")
        element.tag = element.tag.partition("}")[2]
    return root


def _canvas_item(element, files):
    meta = {
        each.findtext("fieldlabel"): each.findtext("fieldentry") for each in element.iter("qtimetadatafield")
    }
    text = element.findtext("presentation/material/mattext")
    feedback = element.findtext("itemfeedback/flow_mat/material/mattext", "")
    check_images(text + feedback, "$IMS-CC-FILEBASE$/", files)
    item = CanvasItem(
        element.get("title"), meta["question_type"], float(meta["points_possible"]), text, feedback
    )
    scoring = [each.find("conditionvar") for each in element.iter("respcondition") if each.findtext("setvar")]
    if item.kind == "numerical_question":
        assert element.find("presentation/response_str/render_fib").get("fibtype") == "Decimal"
        assert all([test.tag for test in tests] == ["vargte", "varlte"] for tests in scoring)
        item.ranges = [tuple(Decimal(test.text) for test in tests) for tests in scoring]
    for menu in element.iter("response_lid"):
        options = {
            each.get("ident"): each.findtext("material/mattext") for each in menu.iter("response_label")
        }
        right = [options[test.text] for (test,) in scoring if test.get("respident") == menu.get("ident")]
        item.menus.append((list(options.values()), right))
        if item.kind == "multiple_dropdowns_question":
            assert text.count(f"[{menu.findtext('material/mattext')}]") == 1
        else:
            assert (item.kind, len(item.menus), len(right)) == ("multiple_choice_question", 1, 1)
    assert bool(item.ranges or item.menus) == (item.kind != "text_only_question")
    return item


def read_canvas(data):
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        files = {name: package.read(name) for name in package.namelist()}
    resources = list(_tree(files.pop("imsmanifest.xml")).iter("resource"))
    paths = {resource.get("identifier"): resource.find("file").get("href") for resource in resources}
    assert sorted(paths.values()) == sorted(files)
    quizzes, idents = [], []
    for resource in resources:
        if resource.get("type") == "imsqti_xmlv1p2":
            assessment = _tree(files[paths[resource.get("identifier")]]).find("assessment")
            settings = _tree(files[paths[resource.find("dependency").get("identifierref")]])
            assert settings.get("identifier") == assessment.get("ident")
            assert assessment.find(".//selection_ordering") is None
            idents += [item.get("ident") for item in assessment.iter("item")]
            items = [_canvas_item(item, files) for item in assessment.iter("item")]
            points = float(settings.findtext("points_possible"))
            quizzes.append(
                CanvasQuiz(assessment.get("title"), points, settings.findtext("description"), items)
            )
    assert len(set(idents)) == len(idents)
    return quizzes
