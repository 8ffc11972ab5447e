"""An author's own figures, tables, relations, units, language and page, from the files to the marks."""

import csv
import json
import re
from pathlib import Path

import pypdfium2
import pytest
from PIL import Image

from command_line import run
from printed_pages import page_texts
from stepmark.commands.preview import preview
from stepmark.exam.words import WORDS
from stepmark.problem.loading.load import load_problem
from stepmark.problem.presenting.working import working
from stepmark.problem.solving.variants import example

OVEN = """
title: Oven wall
constants: [g]
given: {T_h: 250 degF, T_a: 70 degF, L: 2.5 in, A: 40 ft^2, v: 10 ft/s, m: 3 slug}
statement: "{{ T_h }}, {{ T_a }}, {{ L }}, {{ A }}, {{ v }}, {{ m }}."
parts:
  a:
    ask: Find the loss.
    steps:
      T_m: {solve: T_m = (T_h + T_a)/2, unit: degF}
      k: {lookup: wool.k, at: T_m, unit: Btu/(h ft degF)}
      h: {relation: films.wind, unit: Btu/(h ft^2 degF)}
      R: {solve: R = L/k + 1/h, unit: h ft^2 degF/Btu}
      q: {solve: q*R = A*(T_h - T_a), unit: Btu/h}
      T_s: {solve: q = h*A*(T_s - T_a), unit: degF}
      W: {solve: W = m*g, unit: lbf}
"""
FILMS = """
title: Film coefficients
symbols: {h: Btu/(h ft^2 degF), v: ft/s}
relations:
  wind:
    title: Wind on a wall
    formula: h = 1 [Btu/(h ft^2 degF)] + 0.225 [Btu s/(h ft^3 degF)]*v
    source: A sample
"""
OHM = """
title: Ohm
given: {U: 12.5 V, R: 5 ohm}
statement: "{{ U }}, {{ R }}. %s"
parts: {a: {ask: "?", steps: {I: {solve: U = I*R, unit: A}, big: {decide: I > 0.5 A}}}}
"""
SENTENCES = (
    "Où est le cœur ? « Très près »",
    "Die Größe „Wärmeübergang“",
    "Zażółć gęślą jaźń",
    "Yağız şoföre çabucak güvendi İı",
    "Điện trở được nối với nguồn",
)


@pytest.fixture
def oven(put):
    put("templates/oven.yaml", OVEN)
    put("templates/relations/films.yaml", FILMS)
    put("templates/relations/constants.yaml", "constants: {g: {value: 32.2 ft/s^2}}")
    put("templates/tables/wool.csv", "T [degF],k [Btu/(h ft degF)]\n0,0.018\n200,0.030\n300,0.038")
    put("quiz.yaml", "title: Quiz\npaper: letter\nproblems: [oven]")


def text(path):
    return " ".join(page_texts(path))


def marks(put, rows):
    put("class.csv", "id,name\n" + "\n".join(f"{row.split(';')[0]},Sample" for row in rows[1:]))
    put("answers.csv", "\n".join(rows))
    assert run("build", "quiz.yaml", "--roster", "class.csv").code == 0
    assert run("grade", "out/quiz", "answers.csv").code == 0
    verdicts = {}
    for row in csv.DictReader(Path("out/quiz/marks.csv").read_text("utf-8-sig").splitlines()):
        verdicts.setdefault(row["student_id"], []).append(row["verdict"])
    return verdicts


def test_a_problem_in_us_units_is_printed_and_marked_in_them(oven, put):
    # Worked in feet, Btu and °F. s2 leaves the thickness in inches; s3 answers in SI.
    verdicts = marks(
        put,
        [
            "student_id;1.T_m;1.k;1.h;1.R;1.q;1.T_s;1.W",
            "s1;160;0.0276;3.25;7.856;916.5;77.05;96.6",
            "s2;160 F;0.0276 Btu/hr-ft-F;3.25;90.89;79.22 BTU/hr;70.61 °F;96.6 lbf",
            "s3;344.3 K;0.04777 W/mK;18.45 W/m2K;1.384 m2K/W;268.6 W;25.03 C;429.7 N",
        ],
    )
    assert verdicts["s1"] == verdicts["s3"] == ["correct"] * 7
    assert verdicts["s2"] == [*["correct"] * 3, "wrong", "follow_through", "follow_through", "correct"]
    paper = text("out/quiz/exams/s1.pdf")
    assert "2.5 in" in paper and "32.2 ft/s" in paper and "Wind on a wall" in paper
    assert not re.search(r"\d (K|.C|m|kg)\b", paper)
    with pypdfium2.PdfDocument("out/quiz/exams/s1.pdf") as pdf:
        assert pdf.get_page_size(0) == pytest.approx((612, 792))


def test_the_key_interpolates_in_the_rows_as_printed_and_keeps_a_relations_own_units(oven):
    problem = load_problem("oven")
    k, h = (
        {
            line.role: "".join(line.pieces)
            for line in working(problem, problem.steps[n], example(problem).values)
        }
        for n in "kh"
    )
    assert re.findall(r"[\d.]+", k["numbers"]) == ["0.018", "160", "0", "200", "0", "0.03", "0.018"]
    assert k["result"].startswith(r"{}= 0.0276\,") and k["result"].count("=") == 1
    assert re.findall(r"[\d.]+", h["numbers"]) == ["1", "0.225", "10"]
    assert h["result"].startswith(r"{}= 3.25\,")


def test_figures_of_every_kind_reach_the_paper(put):
    put(
        "templates/figures/d.tikz", r"\begin{tikzpicture}\fill[black] (0,0) rectangle (4,2);\end{tikzpicture}"
    )
    colours = {"a.png": (255, 0, 0), "my photo.JPG": (0, 255, 0), "c.pdf": (0, 0, 255)}
    for name, colour in colours.items():
        Image.new("RGB", (120, 60), colour).save(Path("templates/figures", name))
    put("templates/ohm.yaml", OHM % "" + "figure: [a.png, {file: my photo.JPG, width: 3}, c.pdf, d.tikz]")
    with pypdfium2.PdfDocument(preview("ohm").paper) as pdf:
        page = pdf[1].render(scale=1).to_pil().convert("RGB").point(lambda level: 255 * (level > 127))
    areas = {colour: count for count, colour in page.getcolors()}
    assert all(areas[colour] > 3000 for colour in (*colours.values(), (0, 0, 0)))
    assert areas[0, 255, 0] == pytest.approx((3 / 2.54 * 72) ** 2 / 2, rel=0.06)


def test_latin_script_languages_print_with_no_letter_changed(put):
    put("templates/ohm.yaml", OHM % ". ".join(SENTENCES))
    made = preview("ohm")
    assert made.notices == ()
    assert [sentence for sentence in SENTENCES if sentence not in text(made.paper)] == []


def test_an_exam_in_another_language_has_no_english_and_reads_decimal_commas(put):
    words = dict.fromkeys(WORDS, "é") | {"yes": "oui", "no": "non", "page": "{n} sur {m}"}
    put("templates/ohm.yaml", OHM % r"$\\courant$")
    preamble = r"\newcommand{\courant}{\mbox{courant}}"
    exam = {"title": "Examen", "decimal": "comma", "preamble": preamble, "words": words, "problems": ["ohm"]}
    put("quiz.yaml", json.dumps(exam))
    verdicts = marks(put, ["student_id;1.I;1.big", "s1;2,500;oui", "s2;0,4;non"])
    assert verdicts == {"s1": ["correct", "correct"], "s2": ["wrong", "follow_through"]}
    made = preview("quiz.yaml")
    printed = f"{text(made.paper)} {text(made.key)}"
    assert set(re.findall("[A-Za-z]{3,}", printed)) == {
        "Examen",
        "Ohm",
        "big",
        "courant",
        "non",
        "oui",
        "sur",
    }
    assert "12,5" in printed and not re.search(r"\d\.\d", printed)
