"""The process in which sympy works, one JSON request per line, so that a hopeless task can be cut off."""

import faulthandler
import json
import signal
import sys
from collections.abc import Callable
from typing import Any

import sympy

from stepmark.algebra.bridge import from_sympy, to_sympy
from stepmark.algebra.tree import AlgebraError, from_data, to_data

Request = dict[str, Any]


def _symbols(request: Request) -> dict[str, Any]:
    positive = request.get("positive", [])
    symbols = {
        n: sympy.Symbol(n, positive=True) if n in positive else sympy.Symbol(n) for n in request["names"]
    }
    for function, variable in request.get("functions", {}).items():
        symbols[function] = sympy.Function(function)(symbols[variable])
    return symbols


def _shortest(expr: Any) -> Any:
    return min((sympy.factor(expr), sympy.together(expr), expr, sympy.expand(expr)), key=sympy.count_ops)


def _solve(request: Request, symbols: dict[str, Any], *equations: Any) -> Any:
    unknowns = [symbols[n] for n in request["unknowns"]]
    solutions = sympy.solve(equations, unknowns, dict=True)
    if request["real_only"]:
        solutions = [s for s in solutions if not any(root.has(sympy.I) for root in s.values())]
    return [
        {u.name: to_data(from_sympy(_shortest(root), request["names"])) for u, root in solution.items()}
        for solution in solutions
    ]


def _differentiate(request: Request, symbols: dict[str, Any], expr: Any) -> Any:
    slope = expr.diff(symbols[request["variable"]], request["order"])
    if any(power.exp.free_symbols for power in slope.atoms(sympy.Pow)):
        slope = sympy.powsimp(slope)  # It would otherwise write x^(a - 1) as x^a/x.
    return to_data(from_sympy(slope, request["names"]))


def _integrate(request: Request, symbols: dict[str, Any], expr: Any) -> Any:
    antiderivative = sympy.integrate(expr, symbols[request["variable"]], conds="none")
    return to_data(from_sympy(antiderivative, request["names"]))


def _dsolve(request: Request, symbols: dict[str, Any], equation: Any) -> Any:
    (function,) = request["functions"]
    solution = sympy.dsolve(equation, symbols[function])
    if isinstance(solution, list) or solution.lhs != symbols[function]:
        raise AlgebraError("sympy finds no single explicit solution")
    found = sorted(solution.rhs.free_symbols - equation.free_symbols, key=str)
    ours = request["constants"]
    if len(found) != len(ours):
        raise AlgebraError(f"the general solution has {len(found)} constants, but {len(ours)} are listed")
    general = solution.rhs.xreplace({old: sympy.Symbol(new) for old, new in zip(found, ours, strict=True)})
    return to_data(from_sympy(general, [*ours, *request["names"]]))


def _vanishes(request: Request, symbols: dict[str, Any], expr: Any) -> bool:
    """Zero by algebra or, failing that, to 40 digits at six points near the example."""
    if sympy.count_ops(expr) < 150 and sympy.cancel(sympy.expand(expr.rewrite(sympy.exp))) == 0:
        return True
    if expr.atoms(sympy.core.function.AppliedUndef):
        return False
    for trial in range(1, 7):
        point = {
            symbols[n]: sympy.Float(request["near"].get(n) or 1, 80)
            * (1 + sympy.Rational((37 * trial * (place + 3) ** 2) % 101, 10007))
            for place, n in enumerate(request["names"])
            if symbols[n].is_Symbol
        }
        terms = [term.xreplace(point).evalf(60) for term in sympy.Add.make_args(expr)]
        size = sympy.Add(*map(abs, terms))
        if not size.is_finite or abs(sum(terms)) > size * sympy.Float("1e-40"):
            return False
    return True


def _is_general(request: Request, symbols: dict[str, Any], equation: Any, solution: Any) -> bool:
    ((function, variable),) = request["functions"].items()
    constants = [symbols[n] for n in request["constants"]]
    slopes = [solution.diff(symbols[variable], order) for order in range(len(constants))]
    independence = sympy.Matrix(slopes).jacobian(constants).det()
    residual = equation.subs(symbols[function], solution).doit()
    return _vanishes(request, symbols, sympy.expand(residual)) and not _vanishes(
        request, symbols, independence
    )


_TASKS: dict[str, Callable[..., Any]] = {
    "solve": _solve,
    "differentiate": _differentiate,
    "integrate": _integrate,
    "dsolve": _dsolve,
    "vanishes": _vanishes,
    "is_general": _is_general,
}


def _answer(request: Request) -> dict[str, Any]:
    try:
        symbols = _symbols(request)
        exprs = [to_sympy(from_data(data), symbols) for data in request["exprs"]]
        return {"result": _TASKS[request["task"]](request, symbols, *exprs)}
    except AlgebraError as error:
        return {"error": str(error)}
    except Exception:  # sympy gives up with many kinds of exception.
        return {"error": "sympy finds no closed form"}


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    for line in sys.stdin:
        seconds, request = json.loads(line)
        # The watchdog ends this process even from inside a long integer calculation, and on every platform.
        faulthandler.dump_traceback_later(seconds, exit=True)
        answer = _answer(request)
        faulthandler.cancel_dump_traceback_later()
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    _serve()
