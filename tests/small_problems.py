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
RUBRIC = {"I": 1, "P": 1, "E": 1, "T": 1, "hot": 1, "eta": 1, "loss": 1, "story": 2}
PARTS = {"a": ["I", "P", "E"], "b": ["T", "hot"], "c": ["eta", "loss", "story"]}
HALVED = "{solve: P = I^2*R/2, say: It is direct current., credit: 0.25}"


def scored(sitting, typed, *names, **options):
    marks = sitting.marks(typed, **options)
    return [(str(marks[name].verdict), pytest.approx(marks[name].points)) for name in names or typed]
