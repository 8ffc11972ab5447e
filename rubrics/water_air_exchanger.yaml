format: 1
points: 30
a:
  points: 12
  Q:
    formula: 2
    value: 2
    mistakes:
      - {solve: Q = C_c*(T_hi - T_ho), say: The water's change in temperature goes with the water's capacity rate.}
  T_co:
    formula: 2
    value: 2
    mistakes:
      - {solve: Q = C_h*(T_co - T_ci), say: The air's change in temperature goes with the air's capacity rate.}
  must_be_counterflow: 4
b:
  points: 6
  Q_max:
    value: 3
    mistakes:
      - {solve: 'Q_max = max(C_h, C_c)*(T_hi - T_ci)', say: The smaller capacity rate sets the limit.}
  eps:
    value: 3
    also:
      - solve: eps = (T_co - T_ci)/(T_hi - T_ci)
        say: The air has the smaller capacity rate, so its rise can be set against the difference between the inlets.
c:
  points: 12
  Cr:
    value: 2
    mistakes:
      - {solve: 'Cr = max(C_h, C_c)/C_min', say: The ratio is the smaller capacity rate over the larger.}
  U:
    value: 3
    mistakes:
      - {solve: U = h_i + h_o, say: 'Resistances in series add, not coefficients.'}
      - {solve: U = (h_i + h_o)/2, say: Add the resistances; do not average the coefficients.}
  # A reading from the chart carries into the area and the length.
  NTU:
    value: 3
    tolerance: 5%
    mistakes:
      - {solve: NTU = -ln(1 - eps), say: 'This holds only for $C_r = 0$.'}
  A:
    value: 2
    tolerance: 5%
    mistakes:
      - {solve: 'NTU = U*A/max(C_h, C_c)', say: NTU is defined on the smaller capacity rate.}
    also:
      - solve: A = Q*ln((T_hi - T_co)/(T_ho - T_ci))/(U*((T_hi - T_co) - (T_ho - T_ci)))
        say: The heat rate, over $U$ times the log-mean temperature difference for counterflow.
  L:
    value: 2
    tolerance: 5%
    mistakes:
      - {solve: A = 2*pi*D*L, say: 'The circumference is $\pi D$; the diameter was used as the radius.'}
