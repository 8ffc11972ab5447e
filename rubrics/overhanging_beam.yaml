format: 1
points: 10
a:
  R_B: 2
  R_D: 2
b:
  M_B:
    value: 1
    mistakes:
      - {solve: M_B = P_1*a, say: 'The overhang hogs the beam, so the moment is negative.', credit: 0.5}
  M_C:
    value: 1.5
    also:
      - {solve: M_C = R_B*b - P_1*(a + b), say: The forces to the left of C give the same moment.}
  x_0:
    value: 1.5
    also:
      - {solve: x_0 = a - M_B*b/(M_C - M_B), say: The moment varies linearly from B to C.}
    mistakes:
      - {solve: R_B*x_0 = P_1*(x_0 + a), say: 'This is measured from B, not from A.', credit: 0.5}
c:
  shear:
    criteria:
      - {points: 1, say: Three level stretches.}
      - {points: 1, say: 'A jump up at B and down at C, each through zero.'}
