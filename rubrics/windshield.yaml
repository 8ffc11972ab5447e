format: 1
points: 25
a:
  points: 5
  Re:
    value: 2
    mistakes:
      - {solve: Re = 3.6*v*L/nu, say: The speed must be converted from km/h to m/s.}
  Nu: 1
  h_o:
    value: 2
    mistakes:
      - {solve: h_o = Nu*k_glass/L, say: 'The Nusselt number holds the conductivity of the air, not of the glass.'}
b:
  points: 10
  St: 3
  Cf:
    value: 3
    mistakes:
      - {solve: Cf = St*Pr^(2/3), say: The analogy gives half the friction coefficient; double it.}
      - {solve: Cf = 2*St, say: 'Without the factor $\mathrm{Pr}^{2/3}$, the analogy holds only for a Prandtl number of 1.'}
  drag:
    value: 4
    mistakes:
      # Whoever makes this slip has usually paid for it in Re already.
      - {solve: drag = Cf*(rho*(3.6*v)^2/2)*L*W, say: The speed must be converted from km/h to m/s., credit: 0.75}
      - {solve: drag = Cf*rho*v^2*L*W, say: 'The friction coefficient is defined on $\rho v^2/2$.'}
c:
  points: 5
  Q:
    value: 3
    mistakes:
      - {solve: Q = h_o*L*W*(T_dew - T_out), say: The glass is a resistance in series with the outside air.}
  h_i:
    value: 2
    mistakes:
      - solve: Q = h_i*L*W*(T_in - T_out)
        say: The inside coefficient acts only between the defroster's air and the inner face.
d:
  points: 5
  T_so:
    value: 5
    measured_from: T_out
    also:
      - {solve: Q = k_glass*L*W*(T_dew - T_so)/t, say: Conduction through the glass from the inner face.}
