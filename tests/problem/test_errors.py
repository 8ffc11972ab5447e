"""A faulty file is refused with its name, the line and the cure, and with all its faults at once."""

import pytest

from stepmark.algebra import symbolic
from stepmark.errors import InputError
from stepmark.exam.load import load_exam
from stepmark.problem.loading.load import load_problem
from stepmark.problem.solving.variants import draw, example

TEMPLATE = """format: 1
title: Current
given:
  V: {example: 12 V, draw: 6 to 24 step 1}
  R: 470 ohm
statement: |
  Take {{ V }}
  and {{ R }}.
parts:
  a:
    ask: Find the current.
    steps:
      I:
        solve: V = I*R
        unit: mA
      P:
        solve: P = V^2/R
        unit: W
"""
ASK = "Find the current."


@pytest.fixture
def load(put):
    def changed(changes):
        text = TEMPLATE
        for old, new in changes.items():
            assert text.count(old) == 1
            text = text.replace(old, new)
        put("templates/p.yaml", text)
        return load_problem("p")

    return changed


def faults(work, *arguments):
    with pytest.raises(InputError) as refusal:
        work(*arguments)
    return str(refusal.value).split("\n")


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("V = I*R", "V = I*R*I", 14, "step I: the left side is V, the right side is W; check the equation"),
        ("V = I*R", "V = I*R + I", 14, "step I: "),
        ("        unit: W\n", "", 17, "does the step lack its unit:?"),
        ("V = I*R", "V = I*r", 14, "unknown name 'r'; did you mean R?"),
        ("V = I*R", "V*I = P", 14, "P has no value yet"),
        ("V = I*R", "V = I R", 14, "write * to multiply"),
        ("V = I*R", "V = sqr(I^2)*R", 14, "unknown function 'sqr'; did you mean sqrt?"),
        ("V = I*R", "V^2 = I^2*R^2", 14, "say which is physical with root: positive"),
        ("V = I*R", "cos(I*R/V) = I*R/V", 14, "add a bracket such as between:"),
        ("470 ohm", "470 ohn", 5, "unknown unit ohn; did you mean ohm?"),
        ("470 ohm", "470,5 ohm", 5, "write it with a decimal point"),
        ("6 to 24 step 1", "6 to 24", 4, "needs a step"),
        ("unit: mA", "unti: mA", 15, "unknown key 'unti'; did you mean unit?"),
        ("  R: 470 ohm", "  R: 470 ohm\n  R: 1 ohm", 6, "duplicate key 'R', first on line 5"),
        ("  R: 470", "\tR: 470", 5, "a tab; YAML is indented with spaces"),
        ("{{ R }}", "{{ RR }}", 8, "unknown name 'RR'; did you mean R?"),
        ("{{ R }}", "{{ R }}, {{ I }}", 8, "the value of I cannot be printed here"),
        ("{{ R }}", "{% if V > 3 %}{{ R }}{% endif %}", 6, "the right side is a pure number"),
        ("{{ R }}", "{% if %}{{ R }}{% endif %}", 6, "needs a condition"),
        (ASK, r"Find $\input{x}$.", 11, r"\input is not allowed"),
        (ASK, r"Find $\frac{x$.", 11, "a { is never closed"),
        (ASK, "Note: find it.", 11, "put 'single quotes' around text"),
        (ASK, "Find the current in wire #2.", 11, "all from #2 on is read as a comment"),
        (ASK, "Find é in wire #2.", 11, "all from #2 on is read as a comment"),
        *(
            (ASK, f'"Find $\\{name}$."', 11, "quotes")
            for name in ("tau", "alpha", "rho", "nu", "Pi", "sigma")
        ),
        (ASK, "*Find* it.", 11, "quotes"),
        ("format: 1", "format: 2\nnovelty: 1", 1, "reads format 1; upgrade it to read format 2"),
        ("format: 1", "format: 0", 1, "write format: 1"),
        ("format: 1", "format: one", 1, "should be a whole number"),
    ],
)
def test_one_slip_gives_one_fault_on_its_line(load, old, new, line, message):
    (fault,) = faults(load, {old: new})
    assert fault.startswith(f"templates/p.yaml:{line}: ")
    assert message in fault


def test_every_fault_of_the_template_and_rubric_comes_in_one_run(load, put):
    put("rubrics/p.yaml", "a:\n  i: 1\n")
    changes = {
        "title: Current": "topics: circuits",
        "{{ V }}": "{{ U }}",
        "{{ R }}": "{{ RR }}",
        ASK: "[Find, it]",
        "unit: mA": "unti: mA",
        "V^2/R": "V/R",
    }
    places = [fault.split(": ")[0] for fault in faults(load, changes)]
    assert places == [*(f"templates/p.yaml:{line}" for line in (1, 7, 8, 11, 15, 17)), "rubrics/p.yaml:2"]


def test_an_exam_reports_its_own_faults_with_those_of_its_problems(load, put):
    faults(load, {"V^2/R": "V/R"})
    put("exam.yaml", "titel: T\nproblems:\n  - p\n  - heated_wal\n  - {use: windshield, parts: [z]}")
    found = faults(load_exam, "exam.yaml")
    places = ["exam.yaml:1", "templates/p.yaml:17", "exam.yaml:4", "exam.yaml:5"]
    assert [fault.split(": ")[0] for fault in found] == places
    assert found[0].endswith("did you mean title?")
    assert found[2].endswith("did you mean heated_wall?")


def test_an_equation_that_takes_sympy_too_long_suggests_a_bracket(load, monkeypatch):
    monkeypatch.setattr(symbolic, "SECONDS", 0.05)
    (fault,) = faults(load, {"V = I*R": "(I*R/V)^7*exp(I*R/V) + tan(I*R/V)^5 + sin(3*I*R/V) = 2"})
    assert fault.startswith("templates/p.yaml:14: step I: sympy does not finish within 0.05 s")
    assert "add a bracket such as between:" in fault


def test_no_valid_variant_names_the_requirement_that_rejects_most(load):
    problem = load({"statement:": "require:\n  - V > 7 V\n  - I > 1 A\nstatement:"})
    (fault,) = faults(draw, problem, "seed")
    assert fault.startswith("templates/p.yaml:8: no valid variant of p in 20,000 draws")
    assert "fail at 'I > 1 A'" in fault


def test_yaml_guesses_no_types(load):
    givens = "R: 1e5 ohm\n  n: 007\n  m: 1e5\n  wet: {example: no, draw: [no, on, null]}"
    problem = load({"R: 470 ohm": givens, "title: Current": "title: 007"})
    values = example(problem).values
    assert (values["R"], values["n"], values["m"], problem.title) == (100_000, 7, 100_000, "007")
    assert problem.givens["wet"].choices == ("no", "on", "null")


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        (r'"Find $\\tau$.\nNow."', "Find $\\tau$.\nNow."),
        (r"'Find $\tau$ in wire #2.'", r"Find $\tau$ in wire #2."),
        ("Find it  #2 is a comment", "Find it"),
        ("Find it # 2 is a comment", "Find it"),
    ],
)
def test_text_that_is_rightly_quoted_is_kept(load, typed, read):
    assert load({ASK: typed}).parts["a"].ask.pieces == (read,)


@pytest.mark.parametrize(
    ("condition", "word"),
    [("V > 11000 mV", "yes"), ("V > 0.1 kV", "no"), ("kind == 'dc'", "yes"), ('kind = "ac"', "no")],
)
def test_a_condition_in_text_is_written_like_any_other(load, condition, word):
    text = "{% if " + condition + " %}yes{% else %}no{% endif %}"
    problem = load({ASK: f">\n      {text}", "  R: 470": "  kind: {example: dc, draw: [ac, dc]}\n  R: 470"})
    assert list(problem.parts["a"].ask.chosen(example(problem).values)) == [word]


def test_one_entry_may_take_after_another(load):
    problem = load(
        {"V: {example": "V: &volts {example", "  R: 470": "  U: {<<: *volts, example: 9 V}\n  R: 470"}
    )
    assert problem.givens["U"].example == 9
    assert problem.givens["U"].choices == tuple(range(6, 25))


def aliases(levels):
    return "a0: &a0 x\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 10}]\n" for n in range(levels))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (aliases(12), "100,000 entries"),
        ("a: " + "[" * 5000 + "]" * 5000, "20 levels"),
        ("a: &a [*a]", "*a refers to nothing"),
        ("# " + "x" * 2**20, "limit of 1 MB"),
        (TEMPLATE.replace("I*R", "(" * 100 + "I*R" + ")" * 100), "60"),
        (TEMPLATE.replace("I*R", "I*R" + "*1" * 600), "1000 characters"),
        (TEMPLATE.replace("step 1", "step 1e-9"), "100,000 points"),
        ("", "should hold one set"),
        ("- a", "should hold one set"),
        ("title: a\x01", "control character"),
    ],
    ids=range(10),
)
def test_a_file_past_a_limit_or_of_another_shape_is_refused(put, text, message):
    put("templates/p.yaml", text)
    (fault,) = faults(load_problem, "p")
    assert "templates/p.yaml" in fault
    assert message in fault


def test_a_relation_must_hold_a_symbol(load, put):
    put(
        "templates/relations/f.yaml",
        "title: F\nsymbols: {}\nrelations:\n  r: {title: R, formula: 1 = 1, source: S}",
    )
    (fault,) = faults(load, {"given:": "data: f\ngiven:"})
    assert fault.startswith("templates/relations/f.yaml:4: relation r: the formula holds no symbol")
