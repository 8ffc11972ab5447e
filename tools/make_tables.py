"""Writes the bank's tables of water, steam and R-134a from CoolProp's equations of state.

Run it as `python tools/make_tables.py [FOLDER]`; the folder is templates/tables by default.
"""

import sys
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import CoolProp
from CoolProp.CoolProp import PropsSI

LIQUID, VAPOUR = 0, 1  # as vapour qualities

# Each column's heading, CoolProp's name for it, and the size of the heading's unit in SI.
COLUMNS = {
    "p": ("p [kPa]", "P", 1e3),
    "rho": ("rho [kg/m^3]", "Dmass", 1),
    "cp": ("cp [J/(kg K)]", "Cpmass", 1),
    "mu": ("mu [Pa s]", "viscosity", 1),
    "k": ("k [W/(m K)]", "conductivity", 1),
    "Pr": ("Pr", "Prandtl", 1),
    "h_fg": ("h_fg [kJ/kg]", "Hmass", 1e3),
}


@dataclass(frozen=True)
class Saturated:
    """One phase of a fluid along its saturation line."""

    title: str
    fluid: str
    quality: int
    temperatures: tuple[float, ...]
    equation: str


TABLES = {
    "water": Saturated(
        "Saturated liquid water",
        "Water",
        LIQUID,
        # Near freezing the viscosity curves too much for steps of 5 K.
        (
            273.16,
            275,
            277.5,
            280,
            282.5,
            *range(285, 375, 5),
            373.15,
            *range(375, 400, 5),
            *range(400, 601, 10),
        ),
        "IAPWS-95",
    ),
    "steam": Saturated(
        "Saturated steam",
        "Water",
        VAPOUR,
        (*range(280, 371, 10), 373.15, *range(380, 601, 10)),
        "IAPWS-95",
    ),
    "r134a": Saturated(
        "Saturated liquid R-134a", "R134a", LIQUID, tuple(range(230, 351, 5)), "Tillner-Roth and Baehr, 1994"
    ),
}


def cell(table: Saturated, column: str, temperature: float) -> str:
    """A property to four significant figures, with any zeros at the end kept, since they are printed."""
    _, output, unit = COLUMNS[column]

    def at(quality: int) -> float:
        return float(PropsSI(output, "T", temperature, "Q", quality, table.fluid))

    value = at(VAPOUR) - at(LIQUID) if column == "h_fg" else at(table.quality)
    return f"{value / unit:#.4g}".rstrip(".")


def text(table: Saturated) -> str:
    lines = [
        f"# title: {table.title}",
        f"# source: computed with CoolProp {CoolProp.__version__} (equation of state: {table.equation})",
        "# symbol cp: c_p",
        "# symbol h_fg: h_{fg}",
        ",".join(["T [K]", *(heading for heading, _, _ in COLUMNS.values())]),
        *(",".join([f"{t:g}", *(cell(table, column, t) for column in COLUMNS)]) for t in table.temperatures),
    ]
    return "\n".join(lines) + "\n"


def _water(output: str, pascals: float, second: str, value: float) -> float:
    return float(PropsSI(output, "P", pascals, second, value, "Water"))


def _steam_table(title: str, heading: str, rows: list[str], *symbols: str) -> str:
    source = f"# source: computed with CoolProp {CoolProp.__version__} (equation of state: IAPWS-95)"
    return "\n".join([f"# title: {title}", source, *symbols, heading, *rows]) + "\n"


def superheated() -> str:
    """Against pressure and temperature, to the decimals of a textbook's steam tables."""
    rows = []
    for megapascals, celsius in product((2, 3, 4, 5, 6, 8), range(300, 601, 50)):
        h, s = (_water(name, megapascals * 1e6, "T", celsius + 273.15) / 1e3 for name in ("Hmass", "Smass"))
        rows.append(f"{megapascals},{celsius},{h:.1f},{s:.4f}")
    return _steam_table("Superheated steam", "p [MPa],T [degC],h [kJ/kg],s [kJ/(kg K)]", rows)


def saturated_by_pressure() -> str:
    rows = []
    for kilopascals in (5, 10, 15, 20, 30, 50, 75, 100):
        (kelvin, density, h_f, s_f), (_, _, h_g, s_g) = (
            [_water(name, kilopascals * 1e3, "Q", quality) for name in ("T", "Dmass", "Hmass", "Smass")]
            for quality in (LIQUID, VAPOUR)
        )
        rows.append(
            f"{kilopascals},{kelvin - 273.15:.2f},{1 / density:.6f},{h_f / 1e3:.2f},{(h_g - h_f) / 1e3:.1f},"
            f"{s_f / 1e3:.4f},{(s_g - s_f) / 1e3:.4f}"
        )
    heading = "p [kPa],T [degC],v_f [m^3/kg],h_f [kJ/kg],h_fg [kJ/kg],s_f [kJ/(kg K)],s_fg [kJ/(kg K)]"
    symbols = ("# symbol h_fg: h_{fg}", "# symbol s_fg: s_{fg}")
    return _steam_table("Saturated water, by pressure", heading, rows, *symbols)


def main(folder: Path) -> None:
    texts = {name: text(table) for name, table in TABLES.items()}
    texts |= {"steam_superheated": superheated(), "steam_saturated": saturated_by_pressure()}
    for name, written in texts.items():
        (folder / f"{name}.csv").write_text(written, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[1] / "templates" / "tables")
