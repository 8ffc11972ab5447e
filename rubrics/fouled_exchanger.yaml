format: 1
points: 5
notation: {U_clean: U_design, dT_m: lmtd}
a:
  points: 0.75
  sketch:
    criteria:
      - {points: 0.25, say: 'Opposite directions of flow, with the oil above the water throughout.'}
      - {points: 0.25, say: 'The four end temperatures, with $T_{c,o}$ at the same end as $T_{h,i}$.'}
      - {points: 0.25, say: The oil changes more than the water.}
b:
  points: 2.25
  cp_h: 0.25
  cp_c: 0.25
  Q: 0.25
  T_co: 0.25
  lmtd:
    value: 0.5
    mistakes:
      - relation: lmtd.log_mean
        with: {dT_1: T_hi - T_ci, dT_2: T_ho - T_co}
        say: These are the end differences of parallel flow. In counterflow each inlet faces the other stream's outlet.
      - {solve: lmtd = (dT_1 + dT_2)/2, say: The arithmetic mean overstates the mean difference; use the log mean.}
  U: {formula: 0.25, value: 0.25}
  fouled: 0.25
c:
  points: 1
  R_f:
    formula: 0.5
    value: 0.5
    mistakes:
      - {solve: R_f = 1/(U_design - U), say: 'Subtract the resistances, not the coefficients.'}
d:
  points: 0.5
  sketch_refrigerant:
    criteria:
      - {points: 0.25, say: 'The refrigerant is level, at $T_{\mathrm{sat}}$.'}
      - {points: 0.25, say: 'The oil falls ever less steeply, and stays above the refrigerant.'}
e:
  points: 0.5
  h_fg: 0.25
  m_refrigerant: 0.25
