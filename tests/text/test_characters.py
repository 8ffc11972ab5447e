import unicodedata

import pytest

from printed_pages import page_texts
from stepmark.tex import Document, Setup, choose_engine, compile_documents
from stepmark.text import ascii_math, escape, printable

LITERAL = [r"a#b$c%d&e_f{g}h\i~j^k<<l>>m|n", 'a--b---c,,d"e!`f?`g', "[x]*", "Łódź Ørsted Weiß Çağla Dvořák"]
VIETNAMESE = "".join(map(chr, range(0x1EA0, 0x1EFA))) + "ƠơƯưĂăĨĩŨũĐđ"


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    everything = " ".join(map(chr, [*range(0x500), *range(0x1E00, 0x2300), 0xE000, 0x1F600]))
    pages = [
        *map(escape, LITERAL),
        escape(" ".join(VIETNAMESE)),
        escape(everything),
        "\n\n".join(f"${ascii_math('x_' + letter)}$" for letter in "α∞é°ệ−王") + ascii_math("$m⁻² 5%$"),
    ]
    body = "\\smbegin{}{}\\raggedright " + "\\newpage\n".join(pages) + "\\smend"
    document = Document(body, tmp_path_factory.mktemp("characters") / "all.pdf")
    compile_documents([document], 1, Setup(), choose_engine("embedded", Setup()))
    return page_texts(document.pdf)


def test_special_characters_and_accents_print_as_themselves(printed):
    assert printed[: len(LITERAL)] == LITERAL


def test_every_vietnamese_letter_prints_as_itself(printed):
    assert printed[len(LITERAL)].replace(" ", "") == VIETNAMESE


def test_symbols_print_inside_maths(printed):
    assert {"α", "∞", "é", "°", "ệ", "−", "%"} <= set(printed[-1])


@pytest.mark.parametrize("name", ["Nguyễn Thị Hường", "Ọlọ́run", "Ștefan", "Əliyev", "Ħili", "5 µm ≤ Δx²"])
def test_latin_names_are_left_as_they_are_however_composed(name):
    decomposed = unicodedata.normalize("NFD", name)
    assert printable(name) == name
    assert printable(decomposed) == decomposed
    assert escape(decomposed) == escape(name)


@pytest.mark.parametrize(("name", "latin"), [("Иван", "Ivan"), ("王", "Wang"), ("Νίκος", "Nikos")])
def test_other_scripts_are_transliterated(name, latin):
    assert printable(name) == latin
