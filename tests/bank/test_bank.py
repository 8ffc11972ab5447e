"""The bank against values that were worked out independently of any template."""

import json
import math
import re
from itertools import combinations
from pathlib import Path

import pytest
from scipy import special

from stepmark.exam.compose import question_key, question_sheet
from stepmark.exam.deal import deal
from stepmark.exam.load import load_exam
from stepmark.problem.loading.library import BANK, Library
from stepmark.problem.loading.load import load_problem
from stepmark.problem.presenting.working import working
from stepmark.problem.solving.variants import draw, example

REFERENCE = json.loads((Path(__file__).parent / "reference-values.json").read_text())
POINTS = {
    "final": {
        "heated_wall": 7.5,
        "plasma_particle": 2.5,
        "nanowire_fin": 4.5,
        "nanowire_heat_sink": 5,
        "tube_bank": 10,
        "fouled_exchanger": 5,
    },
    "convection": dict.fromkeys(
        ["convection_concepts", "shell_and_tube", "windshield", "tankless_heater"], 25
    ),
    "homework": {"oil_heater_fouling": 10, "oil_cooler": 10},
    "radiation_and_fins": dict.fromkeys(
        ["nanowire_laser", "water_air_exchanger", "fuel_rod", "triangular_oven"], 30
    ),
    "transport": {
        "electric_heater": 15,
        "laplacian_identity": 5,
        "wire_coating": 20,
        "variable_k_pipe": 20,
        "ammonia_vent": 20,
        "bearing_quench": 11,
        "double_pipe_resistance": 9,
    },
}
PROBLEMS = [name for paper in POINTS.values() for name in paper]


def test_the_bank_is_these_problems_and_papers_and_the_docs_list_them():
    bank, page = Library((BANK,)), (BANK / "docs/bank.md").read_text("utf-8")
    assert set(bank.problems()) == set(PROBLEMS)
    assert set(bank.exams()) == set(POINTS)
    for name, points in (item for paper in POINTS.values() for item in paper.items()):
        assert re.search(rf"^\| `{name}` \|.*\| {points:g} \|$", page, re.MULTILINE), name


@pytest.mark.parametrize("name", REFERENCE)
def test_the_worked_example_reproduces_the_reference(name):
    reference = REFERENCE[name]
    values = example(load_problem(name), {key: float(x) for key, x in reference["looked_up"].items()}).values
    for key, expected in (reference["given"] | reference["steps"]).items():
        assert values[key] == (
            expected if isinstance(expected, bool) else pytest.approx(expected, rel=1e-5, abs=0)
        ), key


@pytest.mark.parametrize(
    ("paper", "total"),
    [("final", 34.5), ("convection", 100), ("homework", 20), ("radiation_and_fins", 120), ("transport", 100)],
)
def test_the_sample_papers_have_their_points(paper, total):
    exam = load_exam(paper)
    assert [(entry.name, entry.points) for entry in exam.entries] == list(POINTS[paper].items())
    assert exam.points == total


@pytest.mark.parametrize("name", PROBLEMS)
def test_any_parts_can_be_set_under_any_policy(name, put):
    problem = load_problem(name)
    subsets = [list(parts) for size in (1, 2) for parts in combinations(problem.parts, size)]
    entries = json.dumps([{"use": name, "parts": parts} for parts in subsets] + ["oil_cooler"])
    for policy in ("", "boxes: final", "judged: skip"):
        exam = load_exam(put("exam.yaml", f"title: T\nseed: 1\n{policy}\nproblems: {entries}"))
        for question in deal(exam).papers[0].questions[:-1]:
            task, sheet = question.task, question_sheet(exam, question)
            rubrics = [step.rubric for step in problem.steps.values() if step.part in task.parts]
            judged = sum(criterion.points for rubric in rubrics for criterion in rubric.criteria)
            expected = sum(rubric.points for rubric in rubrics) - judged * (policy == "judged: skip")
            assert sum(part.points for part in sheet.parts) == pytest.approx(expected)
            assert len(question_key(exam, question).parts) == len(sheet.parts)
            texts = [
                sheet.statement,
                *(t for part in sheet.parts for t in (*part.setup, *part.supplied, part.ask)),
            ]
            stated = " ".join(fill.plain for text in texts for fill in text.fills)
            worked = {step.name for step in task.steps}
            for used in {used for step in task.steps for used in step.method.uses} - worked:
                if isinstance(question.variant.values[used], float) and used in task.supplied:
                    assert f"{used} = " in stated


class Calculator:
    """Reads the LaTeX of a line of numbers as a student would key it in. It shares no code with stepmark."""

    def __init__(self, tex):
        tex = re.sub(r"\\left|\\right|\{\}|\\operatorname", "", tex).replace("\\ ", " ")
        tex = re.sub(r"(?<=\d)\\,(?=\d)", "", tex).replace("\\,", " ")
        self.tokens = re.findall(r"\d+\.?\d*|\\?[A-Za-z]+(?:_\d)?|\S", tex)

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
        return base ** self.atom() if self.take("^") else base

    def atom(self):
        token = self.tokens.pop(0)
        if token in "({|":
            value = self.sum()
            assert self.take(")", "}", "|")
            return abs(value) if token == "|" else value
        if token in ("\\min", "\\max"):
            self.take("(")
            values = [self.sum()]
            while self.take(",") or not self.take(")"):
                values.append(self.sum())
            return min(values) if token == "\\min" else max(values)
        if token == "\\frac":
            return self.atom() / self.atom()
        if token[0].isdigit() or token == "\\pi":
            return math.pi if token == "\\pi" else float(token)
        word = token.lstrip("\\").replace("_", "").replace("arc", "a").lower()
        function = {"ln": math.log, "cot": lambda x: 1 / math.tan(x)}.get(word) or getattr(math, word, None)
        return (function or getattr(special, word))(self.atom())


@pytest.mark.parametrize("name", [name for name in PROBLEMS if name in REFERENCE])
def test_redoing_a_line_of_the_key_on_a_calculator_gives_the_printed_result(name):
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
            result = lines["result"][0].removeprefix("{}= ").replace("\\,", "")
            digits, power = re.match(
                r"(-?[\d.]+(?![\d^])|)(?: \\times )?(?:10\^\{(-?\d+)\})?", result
            ).groups()
            shown = float(digits or 1) * 10 ** int(power or 0)
            last_digit = (
                0.01 if step.unit.is_temperature else 10 ** (math.floor(math.log10(abs(shown) or 1e-9)) - 3)
            )
            assert abs(redone - shown) <= 0.5001 * last_digit, f"{step.name}: {numbers} = {result}"
            checked += 1
    assert checked
