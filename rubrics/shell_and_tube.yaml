format: 1
points: 25
a:
  points: 5
  Q: 3
  m_h: 2
b:
  points: 10
  Re:
    value: 3
    tolerance: 3%
    mistakes:
      - {solve: Re = 4*m_c/(pi*D*mu), say: The water divides among the tubes; it does not all go through one.}
      - solve: Re = 4*m_c/(n_tubes*n_passes*pi*D*mu)
        say: A tube's passes are in series, so the flow divides only among the tubes.
  Nu:
    value: 3
    tolerance: 3%
    mistakes:
      - {relation: internal_flow.dittus_boelter_cooling, say: 'The water is being heated, so the exponent of Pr is 0.4.'}
  h_i: {value: 2, tolerance: 3%}
  U:
    value: 2
    mistakes:
      - {solve: U = h_i + h_o, say: 'Resistances in series add, not coefficients.'}
c:
  points: 5
  P:
    value: 1.5
    mistakes:
      - solve: P = (T_hi - T_ho)/(T_hi - T_ci)
        say: This puts the oil in the tubes. If $R$ does so too, $F$ is unchanged.
        credit: 0.5
  R:
    value: 1.5
    mistakes:
      - solve: R = (T_co - T_ci)/(T_hi - T_ho)
        say: This puts the oil in the tubes. If $P$ does so too, $F$ is unchanged.
        credit: 0.5
  F: {value: 2, tolerance: 5%}
d:
  points: 5
  lmtd:
    value: 2
    mistakes:
      - relation: lmtd.log_mean
        with: {dT_1: T_hi - T_ci, dT_2: abs(T_ho - T_co)}
        say: Pair the ends as in counterflow, with each inlet against the other stream's outlet.
  L:
    value: 2
    tolerance: 5%
    mistakes:
      - {solve: L = Q/(U*n_tubes*pi*D*lmtd), say: The log-mean difference must be multiplied by the correction factor.}
      - {solve: L = Q/(U*pi*D*F*lmtd), say: That is the length of all the tubes together.}
      - {solve: L = Q/(U*n_tubes*n_passes*pi*D*F*lmtd), say: That is the length of one pass., credit: 0.5}
  fully_developed: 1
