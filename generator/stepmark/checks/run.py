"""Runs every check on one task, or on an exam's own pages."""

from stepmark.checks import answers, texts
from stepmark.checks.conventions import advise_on_conventions
from stepmark.checks.equations import check_equations
from stepmark.checks.fairness import check_fairness
from stepmark.checks.findings import Finding, Report, Spread
from stepmark.checks.printing import check_printing, other_forms, template_source
from stepmark.checks.sample import check_draws, draw_facts, draw_sample, spreads
from stepmark.checks.simulated_students import check_students
from stepmark.checks.unshown_steps import advise_on_unshown_steps
from stepmark.errors import InputError
from stepmark.exam.model import Exam, Task
from stepmark.problem.loading.splitting import split_template
from stepmark.problem.loading.yamlfile import read_yaml
from stepmark.problem.model import Variant


def failed(name: str, error: InputError) -> Report:
    """The report on what could not even be loaded."""
    return Report(name, tuple(Finding(fault.message, fault.place) for fault in error.faults))


def check_task(
    name: str, exam: Exam, task: Task, count: int, *, typeset: bool, engine: str | None = None
) -> Report:
    """Check a problem as an exam sets it, on `count` variants. With `typeset`, the exam is typeset too."""
    problem, sample = task.problem, draw_sample(exam, task, count)
    template = read_yaml(template_source(exam, task))
    split_template(template)
    findings = [
        *texts.check_givens(problem),
        *texts.check_typed_numbers(problem, template),
        *texts.advise_on_latex(problem, template),
        *check_draws(sample),
    ]
    ranges: tuple[Spread, ...] = ()
    others: list[Variant] = []
    facts = list(draw_facts(sample))
    try:
        if sample.variants:
            ranges = tuple(spreads(sample))
            treatment, advice = check_fairness(sample)
            facts += treatment
            findings += [
                *texts.check_branches(sample),
                *check_equations(sample),
                *answers.check_tolerances(sample),
                *check_students(sample),
                *advise_on_conventions(sample, template),
                *answers.advise_on_celsius(sample),
                *answers.advise_on_copying(sample, ranges),
                *answers.advise_on_equal_answers(sample),
                *answers.advise_on_mistakes(sample),
                *answers.advise_on_decisions(sample),
                *advise_on_unshown_steps(sample),
                *advice,
            ]
            others = other_forms(sample) if typeset else []
    except InputError as error:
        findings += failed(name, error).findings
    if typeset:
        findings += [*_notices(exam), *check_printing(exam, engine, others)]
    return Report(name, tuple(dict.fromkeys(findings)), tuple(facts), ranges)


def check_pages(name: str, exam: Exam, engine: str | None = None) -> Report:
    """Check what belongs to the exam as a whole: that it typesets, with its own words and preamble."""
    fact = f"{exam.points:g} points: {', '.join(entry.name for entry in exam.entries)}"
    return Report(name, tuple(dict.fromkeys((*_notices(exam), *check_printing(exam, engine)))), (fact,))


def _notices(exam: Exam) -> list[Finding]:
    return [Finding(notice, None, advice=True) for notice in exam.notices]
