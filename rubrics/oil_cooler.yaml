format: 1
points: 10
a:
  points: 2.5
  Q: 1.5
  T_co: 1
b:
  points: 7.5
  lmtd:
    value: 1.5
    mistakes:
      - relation: lmtd.log_mean
        with: {dT_1: T_hi - T_ci, dT_2: T_ho - T_co}
        say: These are the end differences of parallel flow, not of counterflow.
  L: 1.5
  C_min:
    value: 0.5
    mistakes:
      - {solve: 'C_min = max(C_h, C_c)', say: This is the larger of the two capacity rates.}
  Q_max: 0.5
  eps: 1
  Cr: 0.5
  # It may be read from the chart.
  NTU:
    value: 1.5
    tolerance: 5%
    mistakes:
      - {relation: effectiveness.parallel_ntu, say: 'This is the relation for parallel flow, not for counterflow.'}
  # It equals L, so it can be written down without the second method.
  L_ntu: {value: 0.5, tolerance: 5%, implies: false}
