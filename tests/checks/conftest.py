import pytest

from stepmark.checks.run import check_task
from stepmark.exam.load import exam_of


@pytest.fixture
def write(put):
    """Writes a problem of one part, whose statement prints every given unless another is passed."""

    def problem(given, steps, *, statement=None, rubric=None, more=""):
        printing = " ".join("{{ " + line.split(":")[0] + " }}" for line in given)
        lines = [
            "title: P",
            "given:",
            *(f"  {line}" for line in given),
            "statement: |",
            f"  {statement or f'Take {printing}.'}",
            "parts:\n  a:\n    ask: Go.\n    steps:",
            *(f"      {line}" for line in steps),
            more,
        ]
        put("templates/p.yaml", "\n".join(lines))
        if rubric:
            put("rubrics/p.yaml", f"a: {rubric}")

    return problem


@pytest.fixture
def report(write):
    """Writes such a problem and checks it."""

    def check(*arguments, count=100, typeset=False, **options):
        write(*arguments, **options)
        exam = exam_of("p")
        return check_task("p", exam, exam.entries[0].tasks[0], count, typeset=typeset)

    return check
