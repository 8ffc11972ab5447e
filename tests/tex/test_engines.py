import shutil

import pytest

from stepmark.errors import InputError
from stepmark.tex import Setup, choose_engine


def test_the_embedded_tex_is_used_when_none_is_installed(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert choose_engine(None, Setup()).name == "embedded"


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_the_embedded_tex_is_tried_when_the_installed_one_lacks_a_package():
    assert choose_engine(None, Setup(preamble=r"\usepackage[a]{array, nosuchpackage}")).name == "embedded"


def test_an_engine_that_is_named_but_absent_is_refused(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(InputError, match="tectonic is not installed"):
        choose_engine("tectonic", Setup())


def test_a_misspelt_engine_gets_a_suggestion():
    with pytest.raises(InputError, match="did you mean xelatex"):
        choose_engine("xelatx", Setup())
