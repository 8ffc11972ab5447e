
title: Heater
given:
  V: {example: 12 V, draw: 6 to 240 step 6}
  R: 4 ohm
  t: 10 s
statement: A heater of {{ R }} is across {{ V }} for {{ t }}.
parts:
  a:
    ask: Find the energy.
    steps:
      I: {solve: V = I*R, unit: A}
      P: {solve: P = I^2*R, unit: W}
      E: {solve: E = P*t, unit: J}
  b:
    ask: Draw the circuit.
    steps:
      drawing: {judge: circuit, why: One loop will do.}
