format: 1
points: 10
a:
  points: 4
  lmtd:
    value: 2
    mistakes:
      - relation: lmtd.log_mean
        with: {dT_1: T_hi - T_ci, dT_2: T_ho - T_co}
        say: These are the end differences of parallel flow, not of counterflow.
  L:
    value: 2
    mistakes:
      - {solve: L = Q/(U*2*pi*D*lmtd), say: 'The tube''s surface is $\pi D L$; the diameter was used as the radius.'}
b:
  points: 6
  Q_fouled: 1
  T_ho_fouled:
    value: 1
    measured_from: T_hi
    mistakes:
      - {solve: T_ho_fouled = T_ho, say: 'The oil gives off less heat than before, so it leaves warmer.'}
  lmtd_fouled:
    value: 1
    mistakes:
      - {solve: lmtd_fouled = lmtd, say: 'The outlet temperatures have changed, and the mean difference with them.'}
  U_fouled: 1.5
  R_f:
    value: 1.5
    mistakes:
      - {solve: R_f = 1/(U - U_fouled), say: 'Subtract the resistances, not the coefficients.'}
