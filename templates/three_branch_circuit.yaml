format: 1
title: Currents in three branches
topics: [circuits, Kirchhoff's laws]
given:
  V_1: {example: 0.5 V, draw: 0.3 to 3.0 step 0.1}
  V_2: {example: 2.3 V, draw: 1.5 to 6.0 step 0.1}
  V_3: {example: 0.6 V, draw: 0.4 to 3.0 step 0.1}
  R_1: {example: 3 ohm, draw: 2 to 9 step 1}
  R_2: {example: 8 ohm, draw: 5 to 15 step 1}
  R_3: {example: 1 ohm, draw: 1 to 6 step 1}
require:
  - abs(I_1) > 0.2*I_3
  - abs(I_2) > 0.2*I_3
  - abs(I_1 - I_2) > 0.1*I_3
statement: |
  Three branches join the nodes P and Q, each with an ideal cell and a resistor. The cells give {{ V_1 | named }},
  {{ V_2 | named }} and {{ V_3 | named }}, and the resistors are {{ R_1 | named }}, {{ R_2 | named }} and
  {{ R_3 | named }}. Each cell drives current in the direction of its branch's arrow, which counts as positive.
figure: three_branch_circuit.tikz
parts:
  a:
    ask: Find the three currents.
    space: 8
    steps:
      I_1, I_2, I_3:
        label: [Current in the left branch, Current in the middle branch, Current in the right branch]
        why: The currents at P balance, and the voltages add up to zero round each of the two small loops.
        solve:
          - I_1 + I_2 = I_3
          - I_1*R_1 - I_2*R_2 = V_1 - V_2
          - I_2*R_2 + I_3*R_3 = V_2 + V_3
        unit: A
  b:
    ask: Find the power that the three resistors together turn into heat.
    steps:
      P_R:
        label: Power in the resistors
        why: Each resistor takes the square of its current times its resistance.
        solve: P_R = I_1^2*R_1 + I_2^2*R_2 + I_3^2*R_3
        unit: W
