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
  Nu:
    value: 3
    tolerance: 3%
    mistakes:
      - {relation: internal_flow.dittus_boelter_cooling, say: 'The water is being heated, so the exponent of Pr is 0.4.'}
  h_i: {value: 2, tolerance: 3%}
  U: 2
c:
  points: 5
  P: 1.5
  R: 1.5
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
