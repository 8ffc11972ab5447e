format: 1
points: 20
notation: {V: v_wire, v_0: v_wire, Q: V_dot}
a:
  points: 2
  bc_wire: {formula: 1, shown: true}
  bc_die: {formula: 1, shown: true}
b:
  points: 9
  general: {formula: 4, shown: true}
  profile: {formula: 5, shown: true}
c:
  points: 5
  V_dot:
    formula: 4
    shown: true
    value: 1
    mistakes:
      - solve: V_dot = pi*R^2*(1 - kappa^2)*v_wire/2
        say: The mean velocity is half the wire's speed only in a flat gap; here the profile is logarithmic.
d:
  points: 4
  R_coat:
    formula: 3
    shown: true
    value: 1
    # Two per cent would accept the middle of the gap, which needs no derivation.
    tolerance: 1%
    mistakes:
      - solve: R_coat = (1 + kappa)*R/2
        say: The coat is half as thick as the gap only on a flat sheet.
      - solve: R_coat = sqrt(V_dot/(pi*v_wire))
        say: The liquid fills only the ring outside the wire, so the wire's own section must be added.
