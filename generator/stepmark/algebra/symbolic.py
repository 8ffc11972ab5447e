"""Symbolic work: asked of sympy in its own process, under a time limit, and cached by content."""

import atexit
import json
import os
import subprocess
import sys
import threading
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from stepmark.algebra.arrange import ONE, split_constant
from stepmark.algebra.tree import AlgebraError, Expr, from_data, name, node, substitute, to_data
from stepmark.cache import code_version, remember

SECONDS = 20.0


class _Sympy:
    """The worker process, started at the first question that the cache cannot answer."""

    def __init__(self) -> None:
        self.process: subprocess.Popen[bytes] | None = None
        self.owner = 0
        self.lock = threading.Lock()
        atexit.register(self.stop)

    def ask(self, request: dict[str, Any]) -> Any:
        with self.lock:
            if self.process is None or self.owner != os.getpid():
                self.start()
            assert self.process and self.process.stdin and self.process.stdout
            line = b""
            try:
                with suppress(OSError):
                    self.process.stdin.write(json.dumps([SECONDS, request]).encode() + b"\n")
                    self.process.stdin.flush()
                    line = self.process.stdout.readline()
            finally:
                if not line:
                    self.stop()
        if not line:
            raise AlgebraError(f"sympy does not finish within {SECONDS:g} s")
        return json.loads(line)

    def start(self) -> None:
        search = os.pathsep.join([str(Path(__file__).parents[2]), *filter(None, sys.path)])
        self.owner = os.getpid()
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "stepmark.algebra.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            # A fixed hash seed makes sympy choose the same form of a result on every run.
            env={**os.environ, "PYTHONHASHSEED": "0", "PYTHONPATH": search},
        )

    def stop(self) -> None:
        if self.process is not None and self.owner == os.getpid():
            with suppress(OSError), self.process:
                self.process.kill()
        self.process = None


_SYMPY = _Sympy()


def _ask(task: str, exprs: Sequence[Expr], extra_names: Sequence[str] = (), **details: Any) -> Any:
    names = list(dict.fromkeys([*(n for expr in exprs for n in _all_names(expr)), *extra_names]))
    request = {"task": task, "exprs": [to_data(expr) for expr in exprs], "names": names, **details}
    if "near" in request:
        request["near"] = {n: value for n, value in request["near"].items() if n in names}
        request["positive"] = [n for n, value in request["near"].items() if value > 0]
    answer = remember([code_version("algebra", "sympy"), request], lambda: _SYMPY.ask(request))
    if "error" in answer:
        raise AlgebraError(answer["error"])
    return answer["result"]


def _all_names(expr: Expr) -> list[str]:
    return [part.text for part in expr.walk() if part.op in ("name", "apply")]


class _Groups:
    """Hides each group of known terms behind one symbol, so that sympy hands it back whole."""

    def __init__(self, exposed: Collection[str]) -> None:
        self.exposed = set(exposed)
        self.hidden: dict[Expr, str] = {}

    def hide(self, expr: Expr) -> Expr:
        whole_number = expr.op == "number" and not expr.text and expr.value.is_integer() and expr.value <= 12
        if whole_number or (expr.op == "name" and expr.text in self.exposed):
            return expr
        if expr.op != "=" and self.exposed.isdisjoint(expr.names):
            return name(self.hidden.setdefault(expr, f"_{len(self.hidden)}"))
        return replace(expr, args=tuple(map(self.hide, expr.args)))

    def restore(self, data: list[Any]) -> Expr:
        return substitute(from_data(data), {symbol: group for group, symbol in self.hidden.items()})


def solve(
    equations: Sequence[Expr], unknowns: Sequence[str], loose: Collection[str]
) -> list[dict[str, Expr]]:
    """Every solution for the unknowns. `loose` are names with no value, which have to cancel."""
    groups = _Groups([*unknowns, *loose])
    hidden = [groups.hide(equation) for equation in equations]
    # Where the unknown stands once, a root with i in it is truly complex; a cubic's may be real.
    once = sum(n in unknowns for equation in equations for n in _all_names(equation)) == 1
    solutions = _ask("solve", hidden, unknowns, unknowns=list(unknowns), real_only=once)
    return [{n: groups.restore(root) for n, root in solution.items()} for solution in solutions]


def differentiate(expr: Expr, variable: str, order: int) -> Expr:
    return from_data(_ask("differentiate", [expr], [variable], variable=variable, order=order))


def antiderivative(expr: Expr, variable: str) -> Expr:
    """Term by term, so that each term of the author's stays recognisable."""
    if expr.op in ("+", "-"):
        return node(expr.op, *(antiderivative(arg, variable) for arg in expr.args))
    factor, rest = split_constant(expr, variable)
    if factor != ONE:
        return node("*", factor, antiderivative(rest, variable))
    groups = _Groups([variable])
    return groups.restore(_ask("integrate", [groups.hide(expr)], [variable], variable=variable))


def general_solution(
    equation: Expr, function: str, variable: str, constants: Sequence[str], near: Mapping[str, float]
) -> Expr:
    """Solve an ODE. Names that are positive in `near`, the worked example, are taken to be positive."""
    details = {"functions": {function: variable}, "constants": list(constants), "near": near}
    return from_data(_ask("dsolve", [equation], [variable], **details))


def is_general_solution(
    equation: Expr,
    solution: Expr,
    function: str,
    variable: str,
    constants: Sequence[str],
    near: Mapping[str, float],
) -> bool:
    """Whether a solution satisfies the ODE, with constants that are independent of one another."""
    details = {"functions": {function: variable}, "constants": list(constants), "near": near}
    return bool(_ask("is_general", [equation, solution], [variable, *constants], **details))


def are_equal(a: Expr, b: Expr, near: Mapping[str, float], functions: Mapping[str, str]) -> bool:
    """Whether two expressions are the same. `functions` are arbitrary functions, with their variables."""
    difference = node("-", a, b)
    used = {function: variable for function, variable in functions.items() if function in difference.names}
    return bool(_ask("vanishes", [difference], list(used.values()), near=near, functions=used))
