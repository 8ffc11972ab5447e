format: 1
title: Beam with an overhang
topics: [statics, shear force, bending moment]
given:
  P_1: {example: 30 kN, draw: 10 to 40 step 1, label: Load at A}
  P_2: {example: 50 kN, draw: 36 to 84 step 1, label: Load at C}
  a: {example: 1.0 m, draw: 0.8 to 2.0 step 0.1, label: Overhang}
  b: {example: 3.0 m, draw: 1.8 to 3.6 step 0.1}
  c: {example: 2.0 m, draw: 1.6 to 4.0 step 0.1}
symbols:
  x: {unit: m, between: [0, a + b + c]}
require:
  - R_D > 8 kN
  - abs(R_B - P_2) > 0.1*P_2
statement: |
  A straight beam of negligible weight rests on a pin at B and a roller at D, and overhangs B by {{ a | named }}.
  It carries {{ P_1 | named }} at its free end A, and {{ P_2 | named }} at C. The spans are {{ b | named }} from B to C,
  and {{ c | named }} from C to D. Count upward reactions and sagging moments as positive.
figure: overhanging_beam.tikz
parts:
  a:
    ask: Find the reactions at B and D.
    steps:
      R_B, R_D:
        label: [Reaction at B, Reaction at D]
        why: The vertical forces balance, and so do the moments about B.
        solve:
          - R_B + R_D = P_1 + P_2
          - R_D*(b + c) + P_1*a = P_2*b
        unit: kN
  b:
    ask: >
      Find the bending moments at B and at C, and the distance {{ x_0 | symbol }} from A at which the moment
      changes sign.
    answers: [M_B, M_C, x_0]
    steps:
      M_B:
        label: Moment at B
        why: Only the load at A lies to the left of B, and it hogs the beam.
        solve: M_B = -P_1*a
        unit: kN m
      M_C:
        label: Moment at C
        why: Only the reaction at D lies to the right of C.
        solve: M_C = R_D*c
        unit: kN m
      x_0:
        label: Point of contraflexure
        why: Between B and C, the moments of the two forces to the left cancel.
        solve: R_B*(x_0 - a) = P_1*x_0
        unit: m
  c:
    ask: Sketch the shear force along the beam.
    steps:
      shear:
        label: Shear force diagram
        judge: sketch
        why: The shear force is constant between the forces, and jumps by each of them in turn.
        figure:
          plot:
            x: {label: $x$, unit: m}
            y: {label: $V$, unit: kN}
            curves:
              - {y: -P_1 + R_B*step(x - a) - P_2*step(x - a - b), over: x, from: 0, to: a + b + c}
