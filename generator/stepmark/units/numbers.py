"""Round and print numbers as a person would."""

import math
from functools import lru_cache

# Arithmetic leaves noise in the last few of a float's sixteen figures: 273.3 - 273.15 is 0.15000000000003.
_TRUSTED_FIGURES = 12
# A key prints each value several times, and a class shares most of its givens.
_REMEMBERED = 16384


@lru_cache(maxsize=_REMEMBERED)
def _digits(size: float, figures: int) -> tuple[str, int]:
    mantissa, _, exponent = ("%.*e" % (figures - 1, size)).partition("e")  # noqa: UP031 (it is quicker)
    return mantissa.replace(".", ""), int(exponent) - figures + 1


def _rounded(x: float, figures: int | None, places: int | None) -> tuple[str, int]:
    """The digits of abs(x), rounded half up, and the power of ten of the last of them."""
    kept = figures if figures and figures > _TRUSTED_FIGURES else _TRUSTED_FIGURES
    digits, last = _digits(abs(x), kept)
    if places is not None:
        drop = -places - last
    elif figures is not None:
        drop = kept - figures
    else:
        drop = kept - len(digits.rstrip("0"))
    if drop <= 0:
        return digits + "0" * -drop, last + drop
    if drop < kept and digits[-drop] < "5":
        return digits[:-drop], last + drop
    digits = str((int(digits) + 5 * 10 ** (drop - 1)) // 10**drop)
    if places is None and figures is not None and len(digits) > figures:
        return digits[:-1], last + drop + 1
    return digits, last + drop


@lru_cache(maxsize=_REMEMBERED)
def round_figures(x: float, figures: int) -> float:
    """Round to significant figures, halves away from zero: 2.675 is 2.68, whatever its binary form."""
    if not math.isfinite(x) or x == 0:
        return x + 0.0
    digits, last = _rounded(x, figures, None)
    return math.copysign(float(f"{digits}e{last}"), x)


@lru_cache(maxsize=_REMEMBERED)
def _parts(x: float, figures: int | None, places: int | None) -> tuple[str, str, str, int]:
    """The sign, the digits before and after the decimal mark, and the power of ten."""
    if x == 0:
        return "", "0", "0" * (places or 0), 0
    digits, last = _rounded(x, figures, places)
    if digits == "0":
        return _parts(0, figures, places)
    sign = "-" if x < 0 else ""
    first = last + len(digits) - 1
    if places is None and not -3 <= first < 6:
        return sign, digits[0], digits[1:], first
    if last >= 0:
        return sign, digits + "0" * last, "", 0
    digits = digits.zfill(1 - last)
    return sign, digits[:last], digits[last:], 0


@lru_cache(maxsize=_REMEMBERED)
def tex_number(
    x: float, figures: int | None = None, *, decimal: str = "point", places: int | None = None
) -> str:
    """A number for math mode: to so many figures, to so many decimal places, or in its shortest form."""
    if not math.isfinite(x):
        return r"\text{undefined}" if math.isnan(x) else r"\infty" if x > 0 else r"-\infty"
    sign, whole, fraction, power = _parts(x, figures, places)
    if power and whole == "1" and not fraction.strip("0"):
        return f"{sign}10^{{{power}}}"
    if len(whole) > 4:
        whole = f"{int(whole):,}".replace(",", r"\,")
    if fraction:
        whole += ("{,}" if decimal == "comma" else ".") + fraction
    return rf"{sign}{whole} \times 10^{{{power}}}" if power else sign + whole


def plain_number(
    x: float,
    figures: int | None = None,
    *,
    decimal: str = "point",
    places: int | None = None,
    zeros: bool = True,
) -> str:
    """The same number in ASCII, as it could be typed: `1.25e-5`. Without `zeros`, no fraction ends in 0."""
    if not math.isfinite(x):
        return str(x)
    sign, whole, fraction, power = _parts(x, figures, places)
    if fraction := fraction if zeros else fraction.rstrip("0"):
        whole += ("," if decimal == "comma" else ".") + fraction
    return f"{sign}{whole}e{power}" if power else sign + whole
