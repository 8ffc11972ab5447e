import io
import os
import shutil
import signal
import subprocess
from unittest import mock

import pytest
from PIL import Image

from printed_pages import compile_alone, page_pixels, page_texts
from stepmark.errors import InputError
from stepmark.tex import (
    Document,
    Setup,
    TexError,
    batches,
    choose_engine,
    compile_documents,
    image_block,
    pictures,
    place,
    render_png,
    tikz_block,
)

SETUP = Setup()
FIGURE = tikz_block(
    r"\fill[insulation] (0,0) rectangle (1,1); \draw (1,0) to[resistor] node[above] {$R_α$} (4,0);",
    "the wall",
)


def engine_named(name):
    if name != "embedded" and not shutil.which(name):
        pytest.skip(f"{name} is not installed")
    return choose_engine(name, SETUP)


@pytest.fixture
def engine():
    return choose_engine(None, SETUP)


@pytest.fixture
def processes(monkeypatch):
    started = []

    class Recorded(subprocess.Popen):
        def __init__(self, command, **options):
            super().__init__(command, **options)
            if command[-1] == "batch.tex":
                started.append(self)

    monkeypatch.setattr(subprocess, "Popen", Recorded)
    return started


def photograph():
    buffer = io.BytesIO()
    Image.new("RGB", (3000, 200), "red").save(buffer, "PNG")
    return image_block(buffer.getvalue(), "the photograph")


def document(folder, name, text, blocks=()):
    body = rf"\smbegin{{{name} page \smpage\ of \smpages}}{{}}" + f"\n{text}\n\\smend"
    return Document(body, folder / f"{name}.pdf", blocks, folder / "tex" / f"{name}.tex", bound=True)


def of_length(folder, name, pages, blocks=()):
    figures = "".join(rf"\noindent{block.use}\par" for block in blocks)
    return document(folder, name, "\\newpage\n".join([figures + " text"] * pages), blocks)


def test_every_page_reaches_its_own_file_and_papers_have_as_many_sheets_each(tmp_path, engine, monkeypatch):
    monkeypatch.setattr(batches, "LARGEST_BATCH", 8)
    monkeypatch.setattr(batches, "_FIRST_BATCH", 3)
    runs = mock.Mock(wraps=batches.Run)
    monkeypatch.setattr(batches, "Run", runs)
    lengths = {f"student{n}": n % 4 + 1 for n in range(20)}
    documents = (of_length(tmp_path, name, pages) for name, pages in lengths.items())
    done = []
    compile_documents(
        documents, 20, SETUP, engine, jobs=2, print_file=tmp_path / "p.pdf", progress=done.append
    )
    stack = []
    for name, pages in lengths.items():
        expected = [f"{name} page {n} of {pages} text" for n in range(1, pages + 1)]
        assert page_texts(tmp_path / f"{name}.pdf") == expected
        stack += expected + [""] * (4 - pages)
    assert page_texts(tmp_path / "p.pdf") == stack
    assert sum(done) == 20
    assert [len(call.args[0]) for call in runs.call_args_list] == [3, 8, 8, 1]


@pytest.mark.parametrize("name", ["embedded", "pdflatex", "xelatex", "lualatex"])
def test_a_batched_document_is_the_same_as_its_source_compiled_alone(tmp_path, name):
    engine = engine_named(name)
    first = document(tmp_path, "first", r"\bfseries\color{red}\parindent=3cm Settings left behind")
    second = of_length(tmp_path, "second", 2, (FIGURE, photograph()))
    assert compile_documents([first, second], 2, SETUP, engine) == ()
    assert page_pixels(second.pdf) == page_pixels(compile_alone(second.tex, engine))


def test_the_file_for_printing_stores_fonts_and_figures_once(tmp_path, engine):
    documents = [of_length(tmp_path, f"s{n}", 2, (FIGURE,)) for n in range(6)]
    compile_documents(documents, 6, SETUP, engine, print_file=tmp_path / "print.pdf")
    whole, one = (tmp_path / "print.pdf").read_bytes(), documents[0].pdf.read_bytes()
    assert whole.count(b"/Subtype/Form") == 1
    assert whole.count(b"/FontFile") == one.count(b"/FontFile") > 0


def test_a_failure_names_the_place_and_the_text(tmp_path, engine):
    broken = document(tmp_path, "a", place("problem 2 (fin)") + r"The tip is at $\thetta_L$ now.")
    with pytest.raises(TexError, match=r"problem 2 \(fin\).*\\thetta is not a command.*The tip is at"):
        compile_documents([broken], 1, SETUP, engine)


def test_a_failure_in_a_figure_names_the_figure(tmp_path, engine):
    block = tikz_block(r"\draw[wobbly] (0,0) -- (1,1);", "the figure of fin")
    with pytest.raises(TexError, match=r"the figure of fin.*wobbly"):
        compile_documents([of_length(tmp_path, "a", 1, (block,))], 1, SETUP, engine)


def test_a_line_past_the_margin_is_reported(tmp_path, engine):
    wide = document(tmp_path, "a", place("problem 1") + r"\noindent\rule{176mm}{1pt}\par")
    (line,) = compile_documents([wide], 1, SETUP, engine)
    assert str(line).startswith("problem 1 runs 10.0 mm past the margin")


@pytest.mark.parametrize("name", ["embedded", "pdflatex"])
def test_tex_cannot_read_outside_its_folder(tmp_path, name):
    (tmp_path / "private.tex").write_text("private")
    reader = document(tmp_path, "a", rf"\input{{{(tmp_path / 'private.tex').as_posix()}}}")
    with pytest.raises(TexError, match="has no file"):
        compile_documents([reader], 1, SETUP, engine_named(name))


def test_stray_pages_are_never_dealt_out(tmp_path, engine):
    setup = Setup(preamble=r"\AtBeginDocument{\shipout\hbox{stray}}")
    with pytest.raises(TexError, match="belong to no document"):
        compile_documents([of_length(tmp_path, "a", 1)], 1, setup, engine)
    assert not (tmp_path / "a.pdf").exists()


def endless(folder, count):
    return [document(folder, f"s{n}", r"\def\again{\again}\again") for n in range(count)]


def test_an_endless_loop_is_stopped(tmp_path, engine, processes):
    with pytest.raises(TexError, match=r"more than 0\.5 s on s0\.pdf"):
        compile_documents(endless(tmp_path, 1), 1, SETUP, engine, time_limit=0.5)
    assert [process.poll() is not None for process in processes] == [True]


def test_an_interruption_leaves_no_process(tmp_path, engine, processes):
    def interrupted():
        yield from endless(tmp_path, 16)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        compile_documents(interrupted(), 24, SETUP, engine, jobs=3)
    assert [process.poll() is not None for process in processes] == [True, True]


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_a_killed_tex_is_reported_and_the_others_are_ended(tmp_path, engine, processes):
    def killing():
        yield from endless(tmp_path, 16)
        processes[0].send_signal(signal.SIGKILL)

    with pytest.raises(TexError, match="killed by signal 9"):
        compile_documents(killing(), 16, SETUP, engine, jobs=2)
    assert [process.poll() is not None for process in processes] == [True, True]


@pytest.mark.skipif(not os.access("/dev/full", os.W_OK), reason="needs a device that is always full")
def test_a_full_disk_gets_a_clear_message(tmp_path, engine):
    (tmp_path / "a.pdf").symlink_to("/dev/full")
    with pytest.raises(InputError, match=r"a\.pdf: cannot be written \(No space left on device\); free some"):
        compile_documents([of_length(tmp_path, "a", 1)], 1, SETUP, engine)


def test_figures_become_images_of_their_own_size_and_are_cached(tmp_path, monkeypatch):
    monkeypatch.setenv("STEPMARK_CACHE", str(tmp_path))
    blocks = [tikz_block(rf"\fill (0,0) rectangle ({inches}in,1in);", "a box") for inches in (1, 3)]
    images = render_png(blocks, SETUP, dpi=72)
    sizes = [Image.open(io.BytesIO(image)).size for image in images]
    assert sizes == [pytest.approx((80, 80), abs=1), pytest.approx((224, 80), abs=1)]
    monkeypatch.delattr(pictures, "compile_documents")
    assert render_png(blocks[::-1], SETUP, dpi=72) == images[::-1]
