"""The lines of a worked key, read as a student with a calculator would."""

import math
import re

import pytest
from scipy import special, stats

from marked_papers import PROBLEMS
from stepmark.problem.loading.load import load_problem
from stepmark.problem.presenting.working import say, worked_in_turn, working
from stepmark.problem.solving.variants import draw, example

FUNCTIONS = {"ln": math.log, "lg": math.log10, "cot": lambda x: 1 / math.tan(x), "norminv": stats.norm.ppf}
FUNCTIONS |= {"min": min, "max": max, "step": lambda x: x >= 0}


class Calculator:
    """Reads the LaTeX of a line of numbers as a student would key it in. It shares no code with stepmark."""

    def __init__(self, tex):
        tex = tex.replace("{}^{\\circ}", "°").replace("\\log_{10}", "\\lg").replace("\\Phi^{-1}", "\\norminv")
        tex = re.sub(r"\\operatorname\{(\w+)\}", r"\\\1", tex)
        tex = re.sub(r"\\left|\\right|\{\}", "", tex).replace("\\ ", " ")
        tex = re.sub(r"\\l(ceil|floor)", r"\\\1(", re.sub(r"\\r(ceil|floor)", ")", tex))
        tex = re.sub(r"(?<=\d)\\,(?=\d)", "", tex).replace("\\,", " ")
        self.tokens = re.findall(r"\d+\.?\d*|\\atan2|\\?[A-Za-z]+(?:_\d)?|\S", tex)

    def take(self, *tokens):
        return self.tokens.pop(0) if self.tokens and self.tokens[0] in tokens else None

    def sum(self):
        total = -self.product() if self.take("-") else self.product()
        while sign := self.take("+", "-"):
            total += self.product() * (1 if sign == "+" else -1)
        return total

    def product(self):
        total = self.power()
        while sign := self.take("\\times", "/"):
            total = total / self.power() if sign == "/" else total * self.power()
        return total

    def power(self):
        base = self.atom()
        base = math.radians(base) if self.take("°") else base
        return base ** self.atom() if self.take("^") else base

    def atom(self):
        token = self.tokens.pop(0)
        if token in "({|":
            value = self.sum()
            assert self.take(")", "}", "|")
            return abs(value) if token == "|" else value
        if token == "\\frac":
            return self.atom() / self.atom()
        if token[0].isdigit() or token == "\\pi":
            return math.pi if token == "\\pi" else float(token)
        word = token.lstrip("\\").replace("_", "").replace("arc", "a").lower()
        function = FUNCTIONS.get(word) or getattr(math, word, None) or getattr(special, word)
        if not self.take("("):
            return function(self.atom())
        values = [self.sum()]
        while self.take(",") or not self.take(")"):
            values.append(self.sum())
        return function(*values)


@pytest.mark.parametrize("name", PROBLEMS)
def test_redoing_a_line_of_the_key_on_a_calculator_gives_the_printed_result(name):
    """To its last figure after an equals sign, and to three figures where the key says 'nearly'."""
    problem, checked = load_problem(name), 0
    for seed in range(20):
        values = draw(problem, str(seed)).values
        for step in problem.steps.values():
            lines = {line.role: line.pieces for line in working(problem, step, values)}
            numbers = "".join(lines.get("numbers", ())).removeprefix("{}=")
            if not numbers or "\\int" in numbers:
                continue
            calculator = Calculator(numbers)
            redone = calculator.sum()
            assert not calculator.tokens, numbers
            sign, result = lines["result"][0].replace("\\,", "").split(" ", 1)
            redone = math.degrees(redone) if result.endswith("\\circ}") else redone
            digits, power = re.match(
                r"(-?[\d.]+(?![\d^])|)(?: \\times )?(?:10\^\{(-?\d+)\})?", result
            ).groups()
            shown = float(digits or 1) * 10 ** int(power or 0)
            last_digit = 10 ** (math.floor(math.log10(abs(shown) or 1e-9)) - 3)
            last_digit, nearly = (
                (0.01, 0.0401) if step.unit.is_temperature else (last_digit, abs(shown) / 999)
            )
            allowed = 0.5001 * last_digit if sign == "{}=" else nearly
            assert abs(redone - shown) <= allowed, f"{step.name}: {numbers} = {result}"
            checked += 1
    assert checked or name == "laplacian_identity"


def readable(lines):
    """Lines as they would be read aloud."""
    text = " ".join(("" if line.runs_on else "| ") + " ".join(line.pieces) for line in lines)
    text = (
        text.replace("{}^{\\circ}", "°")
        .replace("\\times", "×")
        .replace("{\\cdot}", "·")
        .replace("\\approx", "≈")
    )
    text = re.sub(r"\\frac\{", "{", re.sub(r"\\mathrm\{([^}]*)\}", r"\1", text)).replace("}{", "}/{")
    return " ".join(re.sub(r"\\left|\\right|[{}]|\\(?=[a-z%])", "", text.replace("\\,", " ")).split())[2:]


@pytest.fixture
def problem(put):
    def load(given, *steps, statement="Text."):
        lines = "".join(f"\n      {step}" for step in steps)
        head = f"title: P\ngiven: {given}\nstatement: '{statement}'"
        put("templates/p.yaml", f"{head}\nparts:\n  a:\n    ask: Go.\n    steps:{lines}")
        return load_problem("p")

    return load


def key_of(problem):
    worked = worked_in_turn(problem, problem.steps.values(), example(problem).values, "point")
    return [readable(lines) for lines in worked.values()]


@pytest.mark.parametrize(
    ("given", "law", "unit", "expected"),
    [
        ("{R: 24 kN, c: 2 m}", "R*c", "kN m", "y = R c = 24 × 2 = 48 kN·m"),
        ("{R: 24 kN, c: 2 m}", "R*c", "N m", "R = 24 kN = 24 000 N | y = R c = 24 000 × 2 = 48 000 N·m"),
        ("{F: 100 N, a: 30 deg}", "F*cos(a)", "N", "y = F cos(a) = 100 × cos(30°) = 86.60 N"),
        ("{h: 3 m, x: 4 m}", "atan(h/x)", "deg", "y = arctan(h/x) = arctan(3/4) = 36.87°"),
        ("{r: 2 m, a: 90 deg}", "r*a", "m", "a = 90° = 1.571 rad | y = r a = 2 × 1.571 = 3.142 m"),
        ("{I: 2 mA, R: 3 kohm}", "I*R", "V", "y = I R = 2 × 3 = 6 V"),
        ("{D: 50 mm, L: 2 m}", "D*L", "m^2", "D = 50 mm = 0.05 m | y = D L = 0.05 × 2 = 0.1 m^2"),
        ("{D: 6 in, L: 4 ft}", "D*L", "ft^2", "D = 6 in = 0.5 ft | y = D L = 0.5 × 4 = 2 ft^2"),
        (
            "{p: 10 psi, V: 3 ft^3}",
            "p*V",
            "ft lbf",
            "p = 10 psi = 1440 lbf/ft^2 | y = p V = 1440 × 3 = 4320 ft·lbf",
        ),
        ("{c: 0.2 M, V: 25 mL}", "c*V", "mol", "V = 25 mL = 0.025 L | y = c V = 0.2 × 0.025 = 0.005 mol"),
        ("{f: 1 kHz, g: 500 Hz}", "f/g", "1", "f = 1 kHz = 1000 Hz | y = f/g = 1000/500 = 2"),
        (
            "{m: 2 slug, v: 60 mph}",
            "m*v^2",
            "Btu",
            "v = 60 mph = 88 ft/s | y = m v^2 = 2 × 88^2 = 15 490 ft·lbf = 19.90 Btu",
        ),
        ("{r: 6 %}", "r/12", "'%'", "y = r/12 = 6/12 = 0.5 %"),
        ("{r: 6 %}", "(1 + r)^2", "1", "r = 6 % = 0.06 | y = (1+ r)^2 = (1+ 0.06)^2 = 1.124"),
        ("{A: 70 degF, B: 90 degF}", "(A + B)/2", "degF", "y = A+ B/2 = 70+ 90/2 = 80 °F"),
        (
            "{p: 2 bar, A: 27 degC, B: 600.3 K}",
            "p*B/A",
            "bar",
            "A = 27 °C = 300.15 K | y = p B/A = 2× 600.3/300.15 = 4 bar",
        ),
    ],
)
def test_an_equation_is_worked_in_the_authors_units_wherever_it_holds_in_them(
    problem, given, law, unit, expected
):
    assert key_of(problem(given, f"y: {{solve: y = {law}, unit: {unit}}}")) == [expected]


def test_a_conversion_is_shown_once_and_a_result_is_reused_as_it_was_printed(problem):
    steps = (
        "A: {solve: A = pi*D*L, unit: m^2}",
        "V: {solve: V = A*D/4, unit: m^3}",
        "r: {solve: r = 1/A, unit: 1/m^2}",
    )
    assert key_of(problem("{D: 55 mm, L: 1 m}", *steps)) == [
        "D = 55 mm = 0.055 m | A = pi D L = pi × 0.055 × 1 = 0.1728 m^2",
        "V = A D/4 = 0.1728× 0.055/4 = 0.002376 m^3",
        "r = 1/A = 1/0.1728 = 5.787 m^-2",
    ]


def test_only_a_small_difference_brings_more_figures(problem):
    steps = "x: {solve: x = 1/a}", "y: {solve: y = 1/b}", "z: {solve: z = x - y}", "w: {solve: w = 29*x}"
    *_, difference, multiple = key_of(problem("{a: 3, b: 3.01}", *steps))
    assert difference == "z = x - y = 0.333333 - 0.332226 = 0.001107"
    assert multiple == "w = 29 x = 29 × 0.3333 ≈ 9.667"


@pytest.mark.parametrize(
    ("entry", "printed"),
    [
        ("2.50 m", {"2.50 m"}),
        ("1.80e-4", {"1.80e-4"}),
        ("0.0 degC", {"0.0 °C"}),
        ("{example: 3.0 ft^3, draw: 2 to 2.5 step 0.5}", {"2.0 ft³", "2.5 ft³"}),
        ("{example: 2.5 m, draw: 2 to 2.5 step 0.5}", {"2 m", "2.5 m"}),
        ("{unit: g, draw: [0.050, 1.0, 20]}", {"0.050 g", "1.0 g", "20 g"}),
    ],
)
def test_givens_keep_their_trailing_zeros(problem, entry, printed):
    loaded = problem(f"{{a: {entry}}}", "y: {solve: y = a/a + 1}", statement="{{ a }}")
    texts = (say(loaded, loaded.statement, draw(loaded, str(seed)).values) for seed in range(30))
    assert {text.fills[0].plain for text in texts} == printed


def lines_of(name, step):
    problem = load_problem(name)
    return working(problem, problem.steps[step], example(problem).values)


def test_the_key_says_nothing_twice_and_calls_no_definition_a_law():
    tip = lines_of("nanowire_fin", "T_tip")
    assert [line.role for line in tip if line.is_named] == []
    assert "| T_tip = T(L) = T_infty" in readable(tip)
    assert readable(lines_of("wire_coating", "profile")).count("| C_2 = 0") == 1
    assert readable(lines_of("nanowire_fin", "rho")) == "rho(T_film = 2500 K) = 0.1389 kg/m^3"
    assert [line.role for line in lines_of("heated_wall", "C1") if line.is_named] == ["condition"]
    assert readable(lines_of("tube_bank", "C2")).count("C_2") == 1
