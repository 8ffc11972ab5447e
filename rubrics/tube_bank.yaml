format: 1
points: 10
a:
  points: 0.5
  sketch:
    criteria:
      - {points: 0.25, say: 'The gas cools a lot and the water warms a little; the curves do not meet.'}
      - {points: 0.25, say: 'Total flow rates: $\dot{m}_{\mathrm{gas}}$, and $N\dot{m}_{\mathrm{tube}}$ for the water.'}
b:
  points: 4.5
  Re_i:
    value: 0.5
    mistakes:
      - {solve: Re_i = 4*(m_tube/N)/(pi*D*mu_w), say: 'The stated flow is that of one tube, not a total to be shared out.'}
      - {solve: Re_i = 4*N*m_tube/(pi*D*mu_w), say: Each tube carries only its own flow.}
  correlation: 0.25
  exponent:
    value: 0.25
    mistakes:
      - {answer: cooling, say: The exponent 0.3 is for a fluid that is being cooled.}
      - {answer: none, follows: {correlation: laminar}, say: Only in laminar flow is Nu free of Pr.}
      - {answer: third, follows: {correlation: churchill_bernstein}, say: That is the power outside a cylinder.}
      - {answer: bank, follows: {correlation: zukauskas}, say: That is the power outside a bank of tubes.}
  Nu_i:
    value: 0.5
    mistakes:
      - relation: internal_flow.dittus_boelter_cooling
        with: {Re: Re_i, Pr: Pr_w}
        follows: {exponent: cooling}
        say: The water is being heated, so the exponent of Pr is 0.4, not 0.3.
      - solve: Nu_i = 0.023*Re_i^0.8*Pr_w^(1/3)
        follows: {exponent: third}
        say: The exponent of Pr is 0.4, not 1/3.
      - relation: internal_flow.laminar_temperature
        with: {Re: Re_i}
        follows: {correlation: laminar}
        say: The flow is turbulent, not laminar.
      - relation: internal_flow.laminar_flux
        with: {Re: Re_i}
        follows: {correlation: laminar}
        say: The flow is turbulent, and the heat flux is not uniform.
  h_i: 0.25
  V_max: 0.5
  Re_o:
    value: 0.25
    mistakes:
      - {solve: Re_o = rho_g*v*D/mu_g, say: 'Use the greatest velocity, not the velocity ahead of the bank.'}
  # The constants can be guessed without the Reynolds number.
  C:
    value: 0.25
    implies: false
    mistakes:
      - {lookup: bank_staggered.C, at: Re_o, say: This is the constant for a staggered bank.}
  m: {value: 0.25, implies: false}
  C2: 0.25
  Nu_o: 0.5
  h_o: 0.25
  U:
    formula: 0.25
    value: 0.25
    mistakes:
      - {solve: U = h_i + h_o, say: 'In series it is the resistances that add, not the coefficients.'}
c:
  points: 4
  C_c:
    value: 0.5
    mistakes:
      - {solve: C_c = m_tube*cp_w, say: One tube's flow was taken as the total.}
  C_h: 0.25
  C_min: {value: 0.25, implies: false}
  A:
    mistakes:
      - {solve: A = pi*D*L, say: One tube's area was taken as the total.}
  NTU: 0.5
  Cr: 0.25
  arrangement: 0.5
  eps:
    value: 0.5
    mistakes:
      # The two cross-flow relations differ little here, but much more for a student whose capacity rates are swapped.
      - relation: effectiveness.cross_cmax_mixed
        follows: {arrangement: max_mixed}
        say: The mixed stream is the gas, which has the smaller capacity rate.
  Q_max: 0.25
  Q: 0.5
  T_ho: 0.25
  T_co: 0.25
d:
  points: 1
  D_o:
    value: 0.25
    mistakes:
      - {solve: D_o = D + t_wall, say: The wall adds to the diameter twice.}
  R_wall:
    value: 0.25
    mistakes:
      - {solve: R_wall = t_wall/k_wall, say: The wall is too thick to be treated as flat.}
  U_thick:
    formula: 0.25
    value: 0.25
    mistakes:
      - solve: 1/U_thick = 1/h_i + R_wall + 1/h_o
        say: On the inner area, the outer resistance $1/h_o$ must be scaled by the area ratio $D/D_o$.
