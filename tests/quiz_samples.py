"""Small exams to export, whose answers can be worked in the head."""

from stepmark.exam.deal import deal
from stepmark.exam.load import load_exam
from stepmark.exam.record import record_bytes
from stepmark.students import Student

# In the example, I = 3 A, P = 36 W and Q = 2e-11 C.
CIRCUIT = """
title: Resistor
given:
  V: {example: 12 V, draw: 6 to 240 step 0.5}
  R: {example: 4 ohm, draw: [2, 4, 5, 8]}
  C: 2 pF
  U: 10 V
statement: A resistor of {{ R | named }} is across {{ V }}, and a capacitor of {{ C }} is across {{ U }}.
parts:
  a:
    ask: Draw the circuit, with its current running clockwise.
    steps:
      drawing: {judge: circuit, why: One loop.}
  b:
    ask: Find the current, the power and the charge.
    answers: [Q]
    steps:
      I: {why: Ohm's law., solve: V = I*R, unit: A}
      P: {solve: P = I^2*R, unit: W}
      Q: {solve: Q = C*U, unit: C}
  c:
    ask: Answer these.
    steps:
      charged: {label: Is it charged?, decide: U > 1 V}
      law: {options: {ohm: Ohm's law, hooke: "Hooke's law, $F = kx$", boyle: Boyle's law}, answer: ohm}
      rank: {order: {copper: Copper, iron: Iron, glass: Glass}}
"""
RUBRIC = """
a:
  drawing: {criteria: [{points: 2, say: A closed loop.}]}
b:
  I:
    formula: 0.25
    value: 0.5
    mistakes:
      - {solve: I = V*R, say: Divide by the resistance., credit: 0.5}
  P: 1
  Q: 0.25
c:
  charged: 0.5
  law:
    value: 0.5
    mistakes:
      - {answer: hooke, say: That is for springs.}
  rank: 1
"""
LEVER = """
title: Lever
given:
  F: {example: 10 N, draw: 5 to 500 step 1}
  L: 2 m
statement: A force of {{ F }} acts at {{ L }}.
parts:
  a: {ask: Find the moment., steps: {M: {solve: M = F*L, unit: N m}}}
"""
ESSAY = """
title: Essay
statement: Think about levers.
parts:
  a: {ask: Why do they work?, steps: {why: {judge: explanation, why: Work is conserved.}}}
"""


def students(count):
    return [Student(f"s{n}", f"Sample {n}", email=f"s{n}@example.edu") for n in range(count)]


def write_exam(
    folder, problems="[circuit]", settings="title: Homework", circuit=CIRCUIT, rubric=RUBRIC, seed=1
):
    files = {
        "templates/circuit.yaml": circuit,
        "templates/lever.yaml": LEVER,
        "templates/essay.yaml": ESSAY,
        "rubrics/circuit.yaml": rubric,
        "exam.yaml": f"seed: {seed}\nproblems: {problems}\n{settings}\n",
    }
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, "utf-8")
    return load_exam(str(folder / "exam.yaml"))


def example(folder, **changes):
    return deal(write_exam(folder, **changes), example=True)


def store(folder, record):
    (folder / "out").mkdir(exist_ok=True)
    (folder / "out" / "record.json").write_bytes(record_bytes(record))
    return folder / "out"
