format: 1
points: 2.5
notation: {V: pi*D^3/6, A: pi*D^2, A_s: pi*D^2, r: D/2, r_0: D/2, T_mp: T_melt}
a:
  points: 0.75
  L_c:
    mistakes:
      - {solve: L_c = D/2, say: 'The volume over the area of a sphere is a third of its radius, not the radius.'}
  Bi: {formula: 0.25, value: 0.25}
  lumped: 0.25
b:
  points: 0.75
  t_heat: {formula: 0.5, value: 0.25}
c:
  points: 1
  balance: {formula: 0.5, shown: true}
  t_melt:
    formula: 0.25
    value: 0.25
    mistakes:
      - solve: t_melt = rho*L_c*h_fusion/(h*(T_inf - T_i))
        say: While it melts, the particle is at its melting point, not at its initial temperature.
