"""Lays a class's analysis out as report.html: one file, with no script and nothing to fetch."""

import shlex
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from statistics import fmean, median, pstdev

import jinja2
from markupsafe import Markup

from stepmark.errors import counted
from stepmark.exam.model import Question, Record, Task
from stepmark.grading import ScriptMarks, Verdict
from stepmark.problem.presenting.wording import Wording
from stepmark.problem.presenting.working import say, shown
from stepmark.reports.analysis import Analysis
from stepmark.reports.grade_spread import grade_spread
from stepmark.reports.groups import LEAST_IN_GROUP
from stepmark.reports.histogram import histogram
from stepmark.reports.items import LEAST_FOR_DISCRIMINATION
from stepmark.students import Student
from stepmark.text import Prose, mathml, to_html
from stepmark.units import Unit, plain_number

# The parts of an item's bar: each one's style, its name in the legend, and the verdicts that it holds.
_BANDS = (
    ("right", "correct or implied", (Verdict.CORRECT, Verdict.IMPLIED)),
    ("follow", "followed through", (Verdict.FOLLOW_THROUGH,)),
    ("judged", "judged by a person", (Verdict.JUDGED,)),
    ("known", "known mistake or wrong unit", (Verdict.MISTAKE, Verdict.WRONG_UNIT)),
    ("wrong", "wrong", (Verdict.WRONG,)),
    ("blank", "blank", (Verdict.BLANK,)),
    ("waiting", "pending or in review", (Verdict.PENDING, Verdict.REVIEW)),
)


def _number(value: float, places: int = 2) -> str:
    return f"{round(value, places) + 0:,.12g}".replace("-", "−")


def _prose(prose: Prose) -> Markup:
    return Markup(to_html(prose))


@cache
def _layout() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "layouts"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        number=_number,
        figures=lambda value: plain_number(value, 3).replace("-", "−"),
        signed=lambda value: f"{round(value, 2) + 0:.2f}".replace("-", "−"),
        percent=lambda share: f"{100 * share:.0f}\u202f%",
        counted=counted,
        math=lambda tex: Markup(mathml(tex)),
        prose=_prose,
        quoted=shlex.quote,
    )
    return environment.get_template("report.html.j2")


def report_html(
    record: Record,
    scripts: Sequence[ScriptMarks],
    absent: Sequence[Student],
    analysis: Analysis,
    audit: Sequence[str] = (),
    waiting: Sequence[str] = (),
) -> bytes:
    """The report for the instructor. The same marks always give the same bytes."""
    exam, totals = record.exam, analysis.totals
    examples: dict[str, Question] = {q.task.key: q for s in reversed(scripts) for q in s.paper.questions}

    def words(task: Task, wording: Wording) -> Markup:
        return _prose(say(task.problem, wording, examples[task.key].variant.values, exam.decimal))

    def quantity(value: float, unit: Unit) -> Markup:
        return Markup(mathml(shown(value, unit, exam.decimal).tex))

    possible = max((script.possible for script in scripts), default=exam.points)
    scores = (
        {
            "histogram": histogram(totals, possible),
            "mean": fmean(totals),
            "median": median(totals),
            "deviation": pstdev(totals),
        }
        if totals
        else None
    )
    page = _layout().render(
        record=record,
        exam=exam,
        analysis=analysis,
        absent=absent,
        audit=audit,
        waiting=waiting,
        possible=possible,
        scores=scores,
        spread=grade_spread(exam, scripts),
        resat=[script for script in scripts if script.resat],
        reviews=[
            (script.student, mark)
            for script in scripts
            for question in script.questions
            if question.pending
            for mark in question.marks
            if mark.pending and mark.verdict is Verdict.REVIEW
        ],
        bands=_BANDS,
        least_in_group=LEAST_IN_GROUP,
        least_for_discrimination=LEAST_FOR_DISCRIMINATION,
        words=words,
        quantity=quantity,
    )
    return page.encode(errors="replace")
