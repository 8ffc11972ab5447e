from stepmark.typeset.working import formula_tex


def test_fractions_within_fractions_keep_their_size_except_in_exponents():
    tex = formula_tex([r"\frac{1}{\frac{2}{3}} e^{x\frac{4}{5}} \frac{6}{7}"])
    assert r"\dfrac{1}{\dfrac{2}{3}} e^{x\frac{4}{5}} \dfrac{6}{7}" in tex
