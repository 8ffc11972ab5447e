format: 1
points: 30
notation: {dT: T_centre - T_0, T_inf: T_0}
a:
  points: 10
  A_c: 1
  Q_x:
    value: 3
    mistakes:
      - {solve: Q_x = Q, say: Each half of the wire carries only half the power.}
  k:
    formula: 3
    value: 3
    mistakes:
      # Taking all the power over half the length gives this same number.
      - solve: Q_x = k*A_c*(T_centre - T_0)/L
        say: Each side has half the power and half the length; only one of the two was halved.
      - solve: Q = k*A_c*(T_centre - T_0)/L
        say: Each side has half the power and half the length; neither was halved.
b:
  points: 10
  m:
    value: 2
    mistakes:
      - {solve: m = sqrt(h/(k_b*side)), say: The perimeter is that of all four sides.}
      - {solve: m = h*P/(k_b*A_c), say: 'This is $m^2$; take its square root.'}
  L_decay: 2
  infinite_fin: 2
  theta_ratio_end:
    value: 2
    # The exponential magnifies any rounding in m.
    tolerance: 4%
    mistakes:
      - {solve: theta_ratio_end = exp(-m*L), say: 'A sink is half the length from the centre, at $x = L/2$.'}
  graph:
    criteria:
      - {points: 1, say: 'A decay from 1 that is steepest at the centre and flattens towards zero.'}
      - {points: 1, say: 'The decay length marked where the ratio is about 0.37.'}
c:
  points: 10
  T_b:
    formula: 5
    value: 5
    measured_from: T_0
    mistakes:
      - {solve: T_b = T_0 + Q*tanh(m*L/2)/(k_b*A_c*m), say: Each fin takes only half the power.}
      - {solve: T_b = T_0 + Q/(k_b*A_c*m), say: 'This gives all the power to one infinite fin, but there are two fins.'}
      # Where the fin does count as infinite, this is within the tolerance, and so is right.
      - solve: T_b = T_0 + Q_x/(k_b*A_c*m)
        say: This fin is too short to count as infinite.
        follows: {infinite_fin: yes}
      - {solve: T_b = T_0 + Q_x*L/(2*k_b*A_c), say: This leaves out convection from the sides.}
