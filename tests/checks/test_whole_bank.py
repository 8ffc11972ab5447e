"""stepmark check passes on everything that ships, with its default of 1,000 variants."""

import pytest

from stepmark.commands.check import check
from stepmark.problem.loading.library import BANK, Library

SHIPPED = Library((BANK,))


@pytest.mark.parametrize("problem", SHIPPED.problems())
def test_a_problem_of_the_bank_has_no_faults(put, problem):
    (report,) = check([problem])
    assert [str(fault) for fault in report.faults] == []
    assert report.facts


@pytest.mark.parametrize("paper", SHIPPED.exams())
def test_a_paper_of_the_bank_has_no_faults(put, paper):
    # Its problems have had their 1,000 variants above; here they are checked as the paper sets them.
    reports = list(check([paper], variants=50, jobs=1))
    assert [str(fault) for report in reports for fault in report.faults] == []
    assert len(reports) > 1
