format: 1
title: A heating element
topics: [circuits]
given:
  V: {example: 12 V, draw: 12 to 48 step 12, label: Supply voltage}
  T: {example: 150 degC, draw: [100, 150, 200], label: Working temperature}
  t: 10 s
  P_max: {example: 100 W, tex: 'P_{\max}'}
require: [I < 20 A]
statement: An element works at {{ T }}, across {{ V | named }}, for {{ t }}. It is rated at {{ P_max | named }}.
parts:
  a:
    ask: Find the energy that it gives off. Is it within its rating?
    answers: [E, within]
    steps:
      R: {label: Resistance, lookup: element.R, at: T}
      I: {why: Ohm's law., solve: V = I*R, unit: A}
      P: {solve: P = I^2*R, unit: W}
      E: {solve: E = P*t, unit: kJ}
      within: {label: Within its rating?, decide: P < P_max}
  b:
    ask: Draw the circuit.
    steps:
      drawing: {judge: circuit, why: One loop will do.}
