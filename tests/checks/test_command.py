"""What stepmark check finds to check, what it prints and how it exits."""

import os
import signal
import sys
from functools import partial

import pytest

from stepmark.cli import main
from stepmark.commands.check import check
from stepmark.errors import InputError
from stepmark.processes import in_parallel

X = "x: {example: 30, draw: 20 to 900 step 1}"
DOUBLE = "y: {solve: y = 2*x}"


@pytest.fixture
def run(monkeypatch, capsys):
    def command(*arguments):
        monkeypatch.setattr(sys, "argv", ["stepmark", "check", "--variants", "30", "--jobs", "1", *arguments])
        handler = signal.getsignal(signal.SIGTERM)
        with pytest.raises(SystemExit) as stop:
            main()
        signal.signal(signal.SIGTERM, handler)
        return stop.value.code, *capsys.readouterr()

    return command


def test_advice_exits_with_0(write, run):
    write([X], [DOUBLE, "big: {decide: x > 5}"])
    code, out, _ = run("p")
    assert code == 0
    assert out.startswith("p: no faults\n  100% of 30 draws accepted")
    assert out.endswith("1 checked: no faults; 1 piece of advice.\n")


def test_a_fault_exits_with_1(write, run):
    write([X, "L: 2 m"], [DOUBLE])
    code, out, _ = run("templates/p.yaml")
    assert code == 1
    assert "\n  templates/p.yaml:4: fault: given L is never used" in out
    assert out.endswith("1 checked: 1 fault (in templates/p.yaml); no advice.\n")


@pytest.mark.parametrize(
    ("rubric", "message"),
    [
        ("{yy: 1}", "step yy: matches no step of part a; did you mean y?"),
        ("{points: 3, y: 2}", "part a: the points add up to 2, not 3"),
        ("{y: {points: 3, value: 1, formula: 1}}", "step y: the points add up to 2, not 3"),
    ],
)
def test_a_rubric_that_does_not_fit_is_a_fault(write, run, rubric, message):
    write([X], [DOUBLE], rubric=rubric)
    code, out, _ = run("rubrics/p.yaml")
    assert code == 1
    assert f"rubrics/p.yaml:1: fault: {message}" in out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["heated_wal"], "did you mean heated_wall?"),
        (["nowhere.yaml"], "there is no problem or exam named 'nowhere.yaml'"),
        (["p", "--engine", "pdflatx"], "did you mean pdflatex?"),
        (["p", "--engine", "xelatex"], "xelatex is not installed"),
        (["p", "--variants", "0"], "--variants"),
    ],
)
def test_bad_input_exits_with_2_before_any_work(write, run, monkeypatch, arguments, message):
    write([X], [DOUBLE])
    monkeypatch.setenv("PATH", "")
    code, out, err = run(*arguments)
    assert (code, out) == (2, "")
    assert message in err


def test_an_exam_is_checked_with_its_own_pins(write, put, run):
    write([X, "z: {example: 1, draw: [1, 2]}"], ["y: {solve: y = sqrt(x - z)}"])
    put("exam.yaml", "title: T\nproblems: [{use: p, set: {z: 500}}]")
    code, out, _ = run("p", "exam.yaml")
    assert code == 1
    assert out.startswith("p: no faults")
    assert "p in exam.yaml: " in out
    assert "fault: step y: " in out


def test_a_fault_is_printed_once_however_many_exams_share_it(write, put, run):
    write([X], ["y: {solve: y = 2*xx}"])
    put("exam.yaml", "title: T\nproblems: [p]")
    code, out, _ = run("p", "exam.yaml")
    assert (code, out.count("unknown name 'xx'")) == (1, 1)
    assert "exam.yaml: 1 fault (1 shown above)" in out


def test_an_exams_preamble_is_typeset(write, put, run):
    write([X], [DOUBLE])
    put("exam.yaml", "title: T\npreamble: \\nosuchcommand\nproblems: [p]")
    code, out, _ = run("exam.yaml")
    assert code == 1
    assert r"\nosuchcommand" in out


def test_with_no_names_the_authors_own_problems_come_first(write):
    write([X], [DOUBLE])
    assert next(check(variants=2, jobs=1)).name == "p"


def test_several_processes_report_what_one_does(write, put):
    write([X, "L: 2 m"], [DOUBLE])
    put("templates/q.yaml", "title: Q")
    alone = list(check(["p", "q"], variants=10, jobs=1))
    assert [len(report.faults) for report in alone] == [1, 1]
    assert list(check(["p", "q"], variants=10, jobs=2)) == alone


def test_a_worker_that_dies_is_reported():
    with pytest.raises(InputError, match="a worker process died"):
        list(in_parallel([partial(os._exit, 1), int], 2))
