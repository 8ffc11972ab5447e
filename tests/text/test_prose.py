from xml.etree import ElementTree

import pytest

from stepmark.text import MARK, Fill, Prose, check_markdown, check_tex, mathml, to_html, to_latex, to_plain

LENGTH = Fill(r"5\,\mathrm{m}", "5 m", math=True)
WORD = Fill("", "R&D <oil>", math=False)


def brackets(tex, display):
    return f"[[{tex}]]" if display else f"[{tex}]"


def test_a_value_may_stand_inside_or_outside_maths():
    prose = Prose(f"A *rod* {MARK} long, $L = {MARK}$.", (LENGTH, LENGTH))
    assert to_latex(prose) == r"A \emph{rod} \({5\,\mathrm{m}}\) long, \(L = {5\,\mathrm{m}}\)."
    assert to_html(prose, brackets) == r"<p>A <em>rod</em> [5\,\mathrm{m}] long, [L = {5\,\mathrm{m}}].</p>"
    assert to_plain(prose) == "A rod 5 m long, L = 5 m."


def test_a_word_and_raw_html_stay_text():
    prose = Prose(f"<script>x</script> {MARK}", (WORD,))
    assert to_html(prose) == "<p>&lt;script&gt;x&lt;/script&gt; R&amp;D &lt;oil&gt;</p>"
    assert to_latex(Prose(MARK, (WORD,))) == r"R\&D \textless{}oil\textgreater{}"


def test_a_mark_that_markdown_drops_shifts_no_other_value():
    fills = tuple(Fill("", word, math=False) for word in ("one", "two", "three"))
    assert to_plain(Prose(f"| a |\n|---|\n| {MARK} | {MARK} |\n\n{MARK}", fills)) == "a\none\n\nthree"


def test_numbered_lists_count_on_from_their_first_item():
    assert to_plain(Prose("3. a\n3. b")) == "3. a\n4. b"


def test_a_per_cent_sign_in_maths_is_printed():
    assert to_latex(Prose(r"$5% + 6\%$")) == r"\(5\% + 6\%\)"


@pytest.mark.parametrize(
    "tex", [r"\text{<script>alert(1)</script>}", r"\href{javascript:x}{y}", "a < b & c", r"\frac{", "x^^"]
)
def test_mathml_is_well_formed_and_holds_no_markup_from_the_formula(tex):
    for element in ElementTree.fromstring(mathml(tex)).iter():
        assert element.tag == "code" or element.tag.startswith("m")
        assert "href" not in element.attrib


def test_mathml_sets_units_upright_and_close_to_their_slash():
    letters = list(ElementTree.fromstring(mathml(r"\mathrm{W}/\mathrm{m}^{2}")).iter("mi"))
    assert [(each.text, each.get("mathvariant")) for each in letters] == [(c, "normal") for c in "W/m"]


def test_mathml_parts_the_name_of_a_function_from_its_neighbours():
    assert '<mi>u</mi><mo lspace="0.17em" rspace="0.17em">ln</mo><mi>u</mi>' in mathml(r"u \ln u")


def test_mathml_has_the_structure_of_the_formula():
    assert "<mfrac><mrow><mi>a</mi></mrow><mrow><mi>b</mi></mrow></mfrac>" in mathml(r"\frac{a}{b}")


@pytest.mark.parametrize(
    ("tex", "word"),
    [
        (r"\input{notes}", r"\input"),
        (r"\begin{input}{notes}\end{input}", "input"),
        (r"\csname x\endcsname", r"\csname"),
        (r"\pdffiledump{x}", r"\pdffiledump"),
        ("^^41", "^^"),
        (r"\draw plot file {x};", "file"),
        (r"\frac{a}{b", "never closed"),
        ("a}{", "no {"),
        (r"\begin{scope}", "never ended"),
        (r"\end{tikzpicture}", "to match"),
    ],
)
def test_tex_that_reaches_beyond_its_place_is_refused(tex, word):
    assert word in check_tex(tex)
    assert word in check_markdown(f"Text ${tex}$.")


@pytest.mark.parametrize(
    "tex", [r"\left\{ x \right.", "\\small a % }\n", r"\def\w{2} a \\input", r"\smash{x}"]
)
def test_ordinary_tex_is_accepted(tex):
    assert check_tex(tex) is None
