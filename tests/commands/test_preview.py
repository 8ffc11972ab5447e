import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from command_line import run
from printed_pages import page_texts
from stepmark.commands.preview import Previewed, preview, watch

OHM = """
title: Ohm
given:
  V: {example: 12 V, draw: 100 to 900 step 1}
  d: 2 mm
statement: A wire {{ d }} thick has {{ V }} across it.
figure: wire.tikz
parts:
  a:
    ask: Find the current.
    steps:
      R: {lookup: wires.R, at: d, unit: ohm}
      I: {solve: V = I*R, unit: A}
"""
FIGURE = r"\begin{tikzpicture}\node {%s};\end{tikzpicture}"
KEY, PAPER = Path("out/preview/ohm-key.pdf"), Path("out/preview/ohm-paper.pdf")


@pytest.fixture(autouse=True)
def ohm(put):
    put("templates/ohm.yaml", OHM)
    put("templates/tables/wires.csv", "d [mm],R [ohm]\n1,5\n3,3")
    put("templates/figures/wire.tikz", FIGURE % "copper")


def text(path):
    return " ".join(page_texts(path))


def test_preview_writes_the_examples_paper_and_key_and_nothing_else():
    ran = run("preview", "ohm")
    assert (ran.code, ran.out, ran.err) == (0, f"Wrote {PAPER} and {KEY}\n", "")
    assert sorted(Path("out/preview").iterdir()) == [KEY, PAPER]
    assert "has 12 V across" in text(PAPER) and "3 A" not in text(PAPER)
    assert "= 3 A" in text(KEY)


def test_a_seed_previews_the_variant_that_solve_prints():
    volts = run("solve", "ohm", "--seed", "5").out.split("Given")[1].split()[1]
    assert run("preview", "templates/ohm.yaml", "--seed", "5", "-o", "look").code == 0
    assert int(volts) >= 100 and f"has {volts} V across" in text("look/ohm-paper.pdf")


def test_after_an_edit_to_the_text_tex_runs_once_and_sympy_not_at_all(put, monkeypatch):
    preview("ohm")
    put("templates/ohm.yaml", OHM.replace("Find", "Work out"))
    started, popen = [], subprocess.Popen

    def noting(command, **options):
        started.append(Path(command[0]).stem)
        return popen(command, **options)

    monkeypatch.setattr(subprocess, "Popen", noting)
    monkeypatch.setattr("stepmark.algebra.symbolic._SYMPY", None)
    assert "Work out" in text(preview("ohm").paper)
    assert started == ["pdflatex"]


@pytest.mark.parametrize("watching", [[], ["--watch"]])
@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["ohms"], "did you mean ohm?"),
        (["ohm", "--engine", "pdftex"], "is not one of"),
        (["ohm", "-o", "templates/ohm.yaml"], "is a file"),
    ],
)
def test_what_no_edit_could_mend_ends_a_preview_at_once(arguments, said, watching):
    ran = run("preview", *arguments, *watching)
    assert ran.code == 2 and said in ran.err
    assert not Path("out").exists()


def test_a_watch_follows_every_kind_of_file_and_outlives_faults(put):
    edits = []

    def pause(_seconds):
        assert edits, "the watch missed a change"
        if edit := edits.pop(0):
            put(*edit)

    outcomes = watch("ohm", pause=pause)

    def after(*files):
        edits[:] = [step for file in files for step in (file, None)]
        return next(outcomes)

    assert "= 3 A" in text(after().key)
    assert "templates/ohm.yaml:12" in str(after(("templates/ohm.yaml", OHM.replace("I*R", "I*R*R"))))
    assert "= 3 A" in text(KEY)
    assert isinstance(after(("templates/ohm.yaml", OHM)), Previewed)
    assert "= 2 A" in text(after(("templates/tables/wires.csv", "d [mm],R [ohm]\n1,7\n3,5\n")).key)
    assert "wire.tikz" in str(after(("templates/figures/wire.tikz", FIGURE % r"\nonsense")))
    assert "silver" in text(after(("templates/figures/wire.tikz", FIGURE % "silver")).paper)
    # Another problem's file is passed over; a rubric that was not there at the start is not.
    outcome = after(("templates/other.yaml", "title: Other"), ("rubrics/ohm.yaml", "a: {I: 17}"))
    assert "17 points" in text(outcome.key)


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
def test_ctrl_c_ends_a_watch_cleanly_even_if_it_began_with_a_fault(put):
    put("templates/ohm.yaml", "title: [")
    with subprocess.Popen(
        [sys.executable, "-m", "stepmark", "preview", "ohm", "--watch"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        # A test run in the background inherits an ignored Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            assert process.stdout.readline().startswith("Watching")
            put("templates/ohm.yaml", OHM)
            assert "Wrote" in process.stdout.readline()
            process.send_signal(signal.SIGINT)
            out, err = process.communicate(timeout=60)
        finally:
            process.kill()
    assert (process.returncode, out) == (0, "Stopped watching.\n")
    assert err.startswith("templates/ohm.yaml:") and "Traceback" not in err
