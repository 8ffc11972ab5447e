"""Prints a tree in the notation that authors and students type."""

import math
from functools import lru_cache

from stepmark.algebra.arrange import as_written
from stepmark.algebra.functions import COMPARISONS
from stepmark.algebra.tree import Expr
from stepmark.units import plain_number, read_unit

SUM, PRODUCT, POWER, ATOM = 4, 5, 6, 7
_BINDING = {"or": 0, "and": 1, "not": 2, **dict.fromkeys(COMPARISONS, 3)}
_BINDING |= {"+": SUM, "-": SUM, "neg": SUM, "*": PRODUCT, "/": PRODUCT, "^": POWER}


def binding(expr: Expr) -> int:
    """How tightly a node holds together: a looser one needs brackets inside a tighter one."""
    if expr.op == "number" and (expr.text or expr.value < 0):
        return SUM
    return _BINDING.get(expr.op, ATOM)


@lru_cache(maxsize=4096)
def to_text(expr: Expr) -> str:
    """The expression as text that parses back to the same tree."""
    expr = as_written(expr)
    op, args = expr.op, expr.args
    if op == "number":
        if not expr.text:
            return "inf" if math.isinf(expr.value) else plain_number(expr.value)
        unit = f"[{expr.text}]" if " " in expr.text else expr.text
        return f"{plain_number(read_unit(expr.text).from_si(expr.value))} {unit}"
    if op in ("name", "word", "pi"):
        return {"name": expr.text, "word": f'"{expr.text}"', "pi": "pi"}[op]
    if op not in _BINDING:
        head = expr.text + "'" * int(expr.value) if expr.text else op
        return f"{head}({', '.join(map(to_text, args))})" if args else head
    level = _BINDING[op]
    right = _inside(args[-1], level + (op not in ("and", "or")))
    if len(args) == 1:
        return f"-{right}" if op == "neg" else f"not {right}"
    left = _inside(args[0], level + (op == "^"))
    return f"{left}{op}{right}" if level >= PRODUCT else f"{left} {op} {right}"


def _inside(expr: Expr, level: int) -> str:
    return f"({to_text(expr)})" if binding(expr) < level else to_text(expr)
