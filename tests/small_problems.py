"""A problem small enough to work in the head.

I = 12/4 = 3 A, P = 3^2 x 4 = 36 W, E = 36 x 10 = 360 J, T = 20 + 360/36 = 30 degC, eta = 18/36 = 0.5.
"""

import pytest

HEATER = """
title: Heater
given: {V: 12 V, R: 4 ohm, t: 10 s, C: 36 J/K, T_0: 20 degC, T_max: 35 degC, P_use: 18 W}
parts:
  a:
    ask: Find the energy.
    steps:
      I: {solve: V = I*R, unit: A}
      P: {solve: P = I^2*R, unit: W}
      E: {solve: E = P*t, unit: J}
  b:
    ask: Does it overheat?
    answers: [T, hot]
    steps:
      T: {solve: E = C*(T - T_0), unit: degC}
      hot: {decide: T > T_max}
  c:
    ask: Find the loss, and explain.
    answers: [loss]
    steps:
      eta: {solve: eta = P_use/P, within: 0 to 1}
      loss: {solve: loss = 1 - eta}
      story: {judge: explanation, why: Heat.}
"""
# A = pi 0.02^2/4 = 3.1416e-4 m^2, m = 1.2252 kg, stress = 28.648 MPa, S = 0.031416 m^2 and cost = 15.928.
ROD = """
title: Rod
given: {D: 20 mm, L: 0.5 m, rho: 7800 kg/m^3, F: 9 kN, price: 13 1/kg}
parts:
  a:
    ask: Go.
    answers: [m, stress, S, cost]
    steps:
      A: {solve: A = pi*D^2/4, unit: m^2, tex: A_c}
      m: {solve: m = rho*A*L, unit: kg}
      stress: {solve: stress = F/A, unit: MPa, tex: \\sigma}
      S: {solve: S = pi*D*L, unit: m^2}
      cost: {solve: cost = price*m}
"""
RUBRIC = {"I": 1, "P": 1, "E": 1, "T": 1, "hot": 1, "eta": 1, "loss": 1, "story": 2}
PARTS = {"a": ["I", "P", "E"], "b": ["T", "hot"], "c": ["eta", "loss", "story"]}
HALVED = "{solve: P = I^2*R/2, say: It is direct current., credit: 0.25}"


def scored(sitting, typed, *names, **options):
    marks = sitting.marks(typed, **options)
    return [(str(marks[name].verdict), pytest.approx(marks[name].points)) for name in names or typed]


def template(given, *steps):
    """A problem of one part, from its givens and a line for each step."""
    return f"title: T\ngiven: {given}\nparts:\n  a:\n    ask: Go.\n    steps:\n      " + "\n      ".join(
        steps
    )
