"""Turns laws into formulas with sympy: equations, systems, integrals, ODEs and their boundary conditions."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from stepmark.algebra import symbolic
from stepmark.algebra.arrange import isolate, split_constant, tidy
from stepmark.algebra.functions import NoValue
from stepmark.algebra.parse import parse_condition
from stepmark.algebra.plain import to_text
from stepmark.algebra.tree import AlgebraError, Expr, evaluate, name, node, number, rewrite, substitute
from stepmark.problem.loading.scope import AlreadyReported, Scope
from stepmark.problem.solving.methods import Role, Solved, Stated

_BRACKET = "; for a numeric root, add a bracket such as between: [0, 10]"


def check_count(equations: Sequence[Expr], unknowns: Sequence[str]) -> None:
    """There must be an equation for each unknown."""
    for missing in (n for n in unknowns if not any(n in equation.names for equation in equations)):
        raise AlgebraError(f"{missing} does not appear in the equation; a step is named after its unknown")
    if len(equations) != len(unknowns):
        cure = "name the step after all that have boxes, as 'x, y', and list the others under eliminate:"
        cure = cure if len(equations) > len(unknowns) else "give one equation for each"
        raise AlgebraError(f"{len(equations)} equations for {len(unknowns)} unknowns; {cure}")


@dataclass
class Deriver:
    """Holds each unknown function's latest solution, with the steps that led to it."""

    scope: Scope
    solutions: dict[str, tuple[Expr, tuple[str, ...]]] = field(default_factory=dict)
    # What a state: step has said a function or one of its derivatives is, by the function and that order.
    stated: dict[tuple[str, int], tuple[Expr, str]] = field(default_factory=dict)

    def sources(self, *exprs: Expr) -> tuple[str, ...]:
        """The steps whose solutions these expressions use."""
        names = [n for expr in exprs for n in expr.names if n in self.solutions]
        stated = [found[1] for expr in exprs for part in expr.walk() if (found := self._as_stated(part))]
        return (*(step for n in names for step in self.solutions[n][1]), *stated)

    def _as_stated(self, part: Expr) -> tuple[Expr, str, int] | None:
        """For f(c) or f'(c): the formula that gives it, its step, and how often that is differentiated."""
        if part.op == "apply" and part.args and part.text not in self.solutions:
            for order in range(int(part.value), -1, -1):
                if (part.text, order) in self.stated:
                    return *self.stated[part.text, order], int(part.value) - order
        return None

    def state(self, step: str, written: Expr) -> Stated:
        """An equation that is an answer. One that gives a function, or its derivative, serves later steps."""
        left, right = written.args
        variable = self.scope.variables.get(left.text)
        gives = variable and left.args in ((), (name(variable),))
        equation = written
        if gives and self.scope.variables.keys().isdisjoint(right.names):
            equation = node("=", left, self.expand(right))
            self.stated[left.text, int(left.value)] = equation.args[1], step
        uses = tuple(n for n in written.names if n not in self.scope.loose)
        return Stated(equation, uses, (("law", written),) * (equation != written))

    def expand(self, expr: Expr) -> Expr:
        """Put in the solution of every function that has one, and take the derivatives."""

        def rule(part: Expr) -> Expr:
            if part.op in ("name", "apply") and part.text in self.solutions:
                variable, solution = self.scope.variables[part.text], self.solutions[part.text][0]
                if part.value:
                    solution = symbolic.differentiate(solution, variable, int(part.value))
                return tidy(substitute(solution, {variable: part.args[0]})) if part.args else solution
            if found := self._as_stated(part):
                variable, (formula, _, order) = self.scope.variables[part.text], found
                formula = symbolic.differentiate(formula, variable, order) if order else formula
                return tidy(substitute(formula, {variable: part.args[0]}))
            if part.op == "diff" and self.scope.variables.keys().isdisjoint(part.names):
                return symbolic.differentiate(part.args[0], part.args[1].text, int(part.args[2].value))
            return part

        # A function that is the variable of an integral is only a variable there.
        def walk(part: Expr, bound: frozenset[str]) -> Expr:
            if part.op == "name" and part.text in bound:
                return part
            if part.op in ("integral", "quadrature"):
                body, variable, *limits = part.args
                return node(
                    part.op, walk(body, bound | {variable.text}), variable, *(walk(a, bound) for a in limits)
                )
            return rule(replace(part, args=tuple(walk(arg, bound) for arg in part.args)))

        expanded = walk(expr, frozenset())
        return expr if expanded == expr else tidy(expanded)

    def solved(
        self, unknown: str, laws: Sequence[Expr], eliminate: Sequence[str], root: str, result: str
    ) -> Solved:
        """Solve laws for one unknown, in closed form."""
        equations = [self.expand(law) for law in laws]
        lines: list[tuple[Role, Expr]] = [
            ("substituted", e) for e, law in zip(equations, laws, strict=True) if e != law
        ]
        algebraic = [self._integrated(equation, lines) for equation in equations]
        solutions = self._solutions(algebraic, unknown, eliminate)
        physical = None
        if result:
            stated = self._stated(unknown, result, [solution[unknown] for solution in solutions])
            solutions = [{**solutions[stated[0]], unknown: stated[1]}]
        elif len(solutions) > 1 or root:
            physical = self._physical(unknown, root, [solution[unknown] for solution in solutions], eliminate)
        roots = tuple(self.scope.valued(solution.pop(unknown)) for solution in solutions)
        return Solved(unknown, tuple(laws), roots, physical, tuple(lines), tuple(equations), tuple(solutions))

    def _solutions(
        self, equations: list[Expr], unknown: str, eliminate: Sequence[str]
    ) -> list[dict[str, Expr]]:
        unknowns = [unknown, *eliminate]
        used = {n for equation in equations for n in equation.names}
        check_count(equations, unknowns)
        for function in (p.text for e in equations for p in e.walk() if p.op == "apply"):
            raise AlgebraError(
                f"{function} has not been solved for yet; add an ode: step above this one, or a state: step "
                f"that gives {function} = ..."
            )
        loose = self.scope.loose.intersection(used).difference(unknowns)
        left, right = equations[0].args
        if not eliminate and not loose and left == name(unknown) and unknown not in right.names:
            return [{unknown: right}]
        try:
            found = [s for s in symbolic.solve(equations, unknowns, sorted(loose)) if unknown in s]
        except AlgebraError as error:
            raise AlgebraError(f"{error} for {unknown}{_BRACKET}") from None
        if not found:
            raise AlgebraError(f"sympy finds no solution for {unknown}; check the equation{_BRACKET}")
        by_hand = None if eliminate or loose else isolate(equations[0], unknown)
        return [{**s, unknown: self._neater(tidy(s[unknown]), by_hand)} for s in found]

    def _neater(self, root: Expr, by_hand: Expr | None) -> Expr:
        """The rearrangement in the author's own order, where it is this very root."""
        if by_hand is None:
            return root
        # Off the example, so that two roots which happen to meet there are still told apart.
        point = {
            n: (self.scope.near.get(n) or 1.0) * (1 + 1e-4 * (i + 1)) for i, n in enumerate(by_hand.names)
        }
        try:
            ours, sympys = evaluate(by_hand, point), evaluate(root, point)
        except NoValue:
            return root
        return by_hand if abs(ours - sympys) <= 1e-9 * abs(sympys) else root

    def _physical(self, unknown: str, root: str, roots: list[Expr], others: Sequence[str]) -> Expr:
        if not root:
            listed = " or ".join(to_text(each) for each in roots[:2])[:160]
            cure = "say which is physical with root: positive, negative, smallest, largest or a condition"
            raise AlgebraError(f"the equation has {len(roots)} roots ({listed}); {cure}")
        if root in ("smallest", "largest"):
            return Expr("word", text=root)
        if root in ("positive", "negative"):
            return node(">" if root == "positive" else "<", name(unknown), number(0))
        scope = replace(self.scope, loose=self.scope.loose.difference(others))
        return scope.checked_condition(parse_condition(root))

    def _right_side(self, unknown: str, result: str) -> Expr:
        equation = self.scope.equation(result if "=" in result else f"{unknown} = {result}")
        if equation.args[0].text != unknown:
            raise AlgebraError(f"write the result as {unknown} = ...")
        return equation.args[1]

    def _stated(self, unknown: str, result: str, derived: list[Expr]) -> tuple[int, Expr]:
        """The author's tidy result, and which of the derived ones it has been shown to equal."""
        stated = self._right_side(unknown, result)
        self._need_example(stated, *derived)
        for index, each in enumerate(derived):
            if symbolic.are_equal(stated, each, self.scope.near, {}):
                return index, stated
        raise AlgebraError(
            f"result: differs from what sympy derives, {to_text(derived[0])[:300]}; correct it"
        )

    def _need_example(self, *exprs: Expr) -> None:
        if any(n not in self.scope.example and n not in self.scope.loose for e in exprs for n in e.names):
            raise AlreadyReported

    def _integrated(self, equation: Expr, lines: list[tuple[Role, Expr]]) -> Expr:
        """Carry out the integrals, and add the line that shows each antiderivative between its limits."""
        found: dict[Expr, Expr] = {}

        def perform(part: Expr) -> Expr:
            if part.op != "integral":
                return part
            body, variable, low, high = part.args
            factor, body = split_constant(body, variable.text)
            primitive = self._real_logarithms(tidy(symbolic.antiderivative(body, variable.text)), part)
            found[part] = tidy(node("*", factor, node("limits", primitive, low, high)))
            change = node("-", *(substitute(primitive, {variable.text: end}) for end in (high, low)))
            return tidy(node("*", factor, change))

        try:
            algebraic = rewrite(equation, perform)
        except AlgebraError as error:
            raise AlgebraError(
                f"{error} for the integral; write quadrature() to have it done numerically"
            ) from None
        if found:
            lines.append(("integrated", rewrite(equation, lambda part: found.get(part, part))))
        return algebraic

    def _real_logarithms(self, primitive: Expr, integral: Expr) -> Expr:
        """sympy may write ln(x - 1) where 1 - x is positive. The two differ by a constant."""
        _, variable, low, high = integral.args
        middle = node("/", node("+", low, high), number(2))

        def rule(part: Expr) -> Expr:
            if part.op == "ln":
                inside = substitute(part.args[0], {variable.text: middle})
                if self.scope.near.keys() >= set(inside.names) and evaluate(inside, self.scope.near) < 0:
                    return node("ln", tidy(node("neg", part.args[0])))
            return part

        return rewrite(primitive, rule)

    def _function(self, exprs: Sequence[Expr]) -> str:
        functions = {n for expr in exprs for n in expr.names if n in self.scope.variables}
        if len(functions) != 1:
            raise AlgebraError(
                "this must hold one unknown function: a symbol with of:, such as T: {unit: K, of: x}"
            )
        return functions.pop()

    def _answer(self, function: str, solution: Expr, lines: list[tuple[Role, Expr]]) -> Stated:
        at = Expr("apply", (name(self.scope.variables[function]),), text=function)
        uses = tuple(n for n in solution.names if n not in self.scope.loose)
        return Stated(node("=", at, solution), uses, tuple(lines))

    def general(self, step: str, ode: Expr, constants: Sequence[str], result: str) -> Stated:
        """The general solution of an ODE, in the author's form if one is given."""
        function = self._function([ode])
        variable = self.scope.variables[function]
        if not constants or not self.scope.loose.issuperset(map(self.scope.exists, constants)):
            raise AlgebraError(
                "name the constants of integration under constants:, and give their units under symbols:"
            )
        self._need_example(ode)
        solution = tidy(symbolic.general_solution(ode, function, variable, constants, self.scope.near))
        if result:
            stated = self._right_side(function, result)
            if not symbolic.is_general_solution(ode, stated, function, variable, constants, self.scope.near):
                raise AlgebraError(f"result: is not the general solution, which is {to_text(solution)[:300]}")
            solution = stated
        else:
            try:
                self.scope.fit(solution, self.scope.units[function])
            except AlgebraError as error:
                cure = "set the constants' units to suit, or state your own form under result:"
                raise AlgebraError(
                    f"in sympy's solution, {to_text(solution)[:300]}, {error}; {cure}"
                ) from None
        lines: list[tuple[Role, Expr]] = [("law", ode)]
        if len(constants) == 2:
            slope = symbolic.differentiate(solution, variable, 1)
            if len(set(constants) & set(slope.names)) == 1:
                lines.append(("integrated", node("=", Expr("apply", value=1, text=function), tidy(slope))))
        self.solutions[function] = (solution, (step,))
        return replace(self._answer(function, solution, lines), ode=ode, constants=tuple(constants))

    def particular(self, step: str, conditions: Sequence[Expr], result: str) -> Stated:
        """Fix the constants of the latest general solution."""
        function = self._function(conditions)
        if function not in self.solutions:
            raise AlgebraError(f"{function} has no general solution yet; add an ode: step above this one")
        general, variable = self.solutions[function][0], self.scope.variables[function]
        constants = [n for n in general.names if n in self.scope.loose and n != variable]
        if len(constants) != len(conditions):
            raise AlgebraError(
                f"{len(conditions)} conditions for {len(constants)} constants; give one for each"
            )
        equations = [self.expand(condition) for condition in conditions]
        found = [s for s in symbolic.solve(equations, constants, ()) if s.keys() == set(constants)]
        if len(found) != 1:
            raise AlgebraError("the conditions do not fix the constants; check them")
        fixed = {constant: tidy(found[0][constant]) for constant in sorted(constants)}
        solution = tidy(substitute(general, fixed))
        if result:
            solution = self._stated(function, result, [solution])[1]
        lines: list[tuple[Role, Expr]] = []
        for condition, equation in zip(conditions, equations, strict=True):
            lines += [("condition", condition), ("substituted", equation)]
        lines += [("constant", node("=", name(constant), value)) for constant, value in fixed.items()]
        self.solutions[function] = (solution, (step,))
        return self._answer(function, solution, lines)
