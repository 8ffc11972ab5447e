import pytest

from stepmark.text.chemistry import plain_chemistry


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"$\ce{HCO2H}$", r"$\mathrm{HCO_{2}H}$"),
        (r"in \ce{Ca(OH)2(aq)}.", r"in $\mathrm{Ca(OH)_{2}(aq)}$."),
        (r"$[\ce{SO4^2-}]$", r"$[\mathrm{SO_{4}{}^{2-}}]$"),
        (
            r"$\ce{2H+ + O^{2-} -> H2O}$",
            r"$2\,\mathrm{H{}^{+}} + \mathrm{O{}^{2-}} \longrightarrow \mathrm{H_{2}O}$",
        ),
        (r"$\ce{CuSO4*5H2O}$", r"$\mathrm{CuSO_{4}{\cdot}5H_{2}O}$"),
        (r"$\ce{A ->[heat] B}$", r"$\ce{A ->[heat] B}$"),
        (r"$\cent{x}$", r"$\cent{x}$"),
    ],
)
def test_species_and_arrows_need_no_package_and_anything_else_is_left_to_mhchem(text, expected):
    assert plain_chemistry(text) == expected
