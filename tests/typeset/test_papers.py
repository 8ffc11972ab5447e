import io
import re
import shutil
from pathlib import Path

import pytest
from PIL import Image

from printed_pages import compile_alone, page_pixels, page_texts
from stepmark.exam.deal import deal
from stepmark.exam.load import load_exam
from stepmark.students import Student
from stepmark.tex import Setup, TexError, choose_engine
from stepmark.typeset import typeset_papers

LONG_SUM = " + ".join(["F*L"] * 30)
TEMPLATE = rf"""
title: Beam & load
given:
  F: {{example: 1237 N, draw: 1000 to 2000 step 1}}
  L: {{example: 3 m, draw: [2, 3, 4]}}
statement: A poutre of {{{{ L }}}} carries {{{{ F }}}} at 100% of its span.
figure: [beam.tikz, {{file: photo.png, width: 3}}]
parts:
  a:
    ask: Find the moment.
    steps:
      M: {{why: Moments about the wall balance., solve: M = F*L, unit: N m}}
      M_all: {{solve: M_all = {LONG_SUM}, unit: kN m}}
      safe: {{label: Is it safe?, decide: L < 5 m}}
      kind: {{options: {{one: Cantilever, two: Simply supported}}, answer: one}}
  b:
    ask: Sketch the moment.
    steps:
      sketch:
        judge: sketch
        why: It falls linearly.
        figure:
          plot:
            x: {{label: $x$, unit: m}}
            y: {{label: $M$, unit: N m}}
            curves: [{{y: M - F*x, from: 0, to: L, label: hogging}}]
symbols: {{x: m}}
"""
STUDENTS = [Student("s_1", "Nguyễn O'Neil & {Co} #1"), Student("s2", "Иван")]


def exam_in(folder, settings="", template=TEMPLATE):
    figures = folder / "templates" / "figures"
    figures.mkdir(parents=True)
    (figures / "beam.tikz").write_text(
        r"\begin{tikzpicture}\draw (0,0) to[resistor={$k$}] (3,0);\end{tikzpicture}"
    )
    image = io.BytesIO()
    Image.new("RGB", (60, 20), "grey").save(image, "PNG")
    (figures / "photo.png").write_bytes(image.getvalue())
    (folder / "templates" / "beam.yaml").write_text(template, "utf-8")
    (folder / "exam.yaml").write_text(f"title: Statics\nseed: 1\nproblems: [beam]\n{settings}", "utf-8")
    return load_exam(str(folder / "exam.yaml"))


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("statics")
    record = deal(exam_in(folder), students=STUDENTS, spares=1, example=True)
    done = []
    result = typeset_papers(record, record.papers, folder / "out", engine="embedded", progress=done.append)
    assert sum(done) == 3
    return record, folder / "out", result


def text_of(folder, kind, paper):
    return page_texts(folder / kind / f"{paper.stem}.pdf")


def test_every_page_carries_the_name_and_its_number(built):
    record, folder, _ = built
    for kind in ("exams", "keys"):
        pages = text_of(folder, kind, record.by_name["s_1"])
        for number, page in enumerate(pages, 1):
            assert "Nguyễn O’Neil & {Co} #1 (s_1)" in page
            assert page.endswith(f"Page {number} of {len(pages)}")


def test_the_answer_is_in_the_key_and_nowhere_in_the_paper_or_its_source(built):
    record, folder, _ = built
    paper = record.by_name["s_1"]
    key, exam = (" ".join(text_of(folder, kind, paper)) for kind in ("keys", "exams"))
    source = (folder / "tex" / "exams" / f"{paper.stem}.tex").read_text()
    for secret in ("3711", "Moments about the wall", "falls linearly", "hogging"):  # 1237 N at 3 m
        assert secret in key
        assert secret not in exam
        assert secret not in source
    assert re.search(r"Accept 3637 ?N ?· ?m to 3785", key)


def test_the_paper_has_a_labelled_box_for_each_step(built):
    record, folder, _ = built
    text = " ".join(text_of(folder, "exams", record.papers[0]))
    assert re.findall(r"\b1\.[A-Za-z_]+", text) == ["1.M", "1.M_all", "1.safe", "1.kind", "1.sketch"]


def test_a_long_formula_is_broken_within_the_margins(built):
    assert built[2].overfull == ()


def test_a_name_in_another_script_is_transliterated_with_a_notice(built):
    record, folder, result = built
    assert "Ivan (s2)" in text_of(folder, "exams", record.by_name["s2"])[0]
    (notice,) = result.notices
    assert notice.endswith("Иван is printed as Ivan")


def test_an_unnamed_paper_shows_its_own_name_on_every_page(built):
    record, folder, _ = built
    assert all("Paper spare-1" in page for page in text_of(folder, "exams", record.by_name["spare-1"]))


@pytest.mark.parametrize("kind", ["exams", "keys"])
def test_a_source_compiled_alone_gives_the_same_pages(built, kind, tmp_path):
    record, folder, _ = built
    stem = record.papers[-1].stem
    moved = shutil.copytree(folder / "tex" / kind, tmp_path / kind)
    alone = compile_alone(moved / f"{stem}.tex", choose_engine("embedded", Setup()))
    assert page_pixels(alone) == page_pixels(folder / kind / f"{stem}.pdf")


def test_keys_can_be_typeset_without_touching_a_paper(built, tmp_path):
    record = built[0]
    typeset_papers(record, record.papers[:1], tmp_path, exams=False)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["keys", "tex"]
    assert [path.name for path in (tmp_path / "tex").iterdir()] == ["keys"]


def test_the_fixed_words_can_be_replaced_or_left_out(tmp_path):
    words = 'paper: letter\nwords: {problem: Übung, page: "Seite {n} von {m}", rule_boxes: ""}'
    record = deal(exam_in(tmp_path, words), versions=1)
    assert typeset_papers(record, record.papers, tmp_path / "out").overfull == ()
    cover, first, *rest = text_of(tmp_path / "out", "exams", record.papers[0])
    assert "Übung 1" in first
    assert cover.endswith(f"Seite 1 von {2 + len(rest)}")
    assert "in its box" not in cover
    assert "three significant figures" in cover


def test_a_bad_command_is_reported_with_its_problem_and_text(tmp_path):
    template = TEMPLATE.replace("Find the moment.", r"Find the moment $\bogus{M}$.")
    record = deal(exam_in(tmp_path, template=template), versions=1)
    with pytest.raises(
        TexError, match=r"beam\.yaml: problem beam, part a: .*\\bogus.*Find the moment"
    ) as error:
        typeset_papers(record, record.papers, tmp_path / "out")
    assert Path(str(error.value).partition(": problem")[0]).samefile(tmp_path / "templates" / "beam.yaml")


def test_no_source_names_a_folder_of_the_authors_computer(built, tmp_path):
    record = deal(load_exam("homework"), seed="1")
    typeset_papers(record, record.papers, tmp_path)
    bank = Path(record.exam.entries[0].tasks[0].problem.place.file).resolve().parent
    sources = [*tmp_path.rglob("*.tex"), *built[1].rglob("*.tex")]
    assert len(sources) >= 8
    for text in (path.read_text() for path in sources):
        assert not any(str(folder) in text for folder in (bank, built[1].parent, tmp_path))
    assert "%% beam.yaml: problem beam, part a" in (built[1] / "tex" / "exams" / "s2.tex").read_text()


@pytest.mark.parametrize("shared", [0, 1, 8])
def test_each_paper_ends_with_the_data_sheet_of_its_own_problems(put, monkeypatch, shared):
    monkeypatch.setattr("stepmark.typeset.papers._SHARED_SHEETS", shared)
    pool = "[{one_of: [electric_heater, bearing_quench], points: 10}]"
    record = deal(load_exam(put("exam.yaml", f"title: Pool\nseed: 1\nproblems: {pool}\n")), versions=5)
    typeset_papers(record, record.papers, Path("out"))
    drawn = [paper.questions[0].task.key for paper in record.papers]
    assert len(set(drawn)) == 2
    for paper, problem in zip(record.papers, drawn, strict=True):
        pages = text_of(Path("out"), "exams", paper)
        assert ("Air at 1 atm" in " ".join(pages)) == (problem == "electric_heater")
        assert ("One-term coe" in " ".join(pages)) == (problem == "bearing_quench")
        assert f"Version {paper.name}" in pages[-1]
        assert pages[-1].endswith(f"Data sheet Page {len(pages)} of {len(pages)}")


@pytest.mark.parametrize("kind", ["exams", "keys"])
def test_the_last_paper_of_a_run_is_as_it_would_be_alone_with_its_data_sheet(tmp_path, kind):
    record = deal(load_exam("homework"), versions=2, seed="1")
    typeset_papers(record, record.papers, tmp_path, engine="embedded", jobs=1)
    alone = compile_alone(tmp_path / "tex" / kind / "B.tex", choose_engine("embedded", Setup()))
    assert page_pixels(alone) == page_pixels(tmp_path / kind / "B.pdf")
