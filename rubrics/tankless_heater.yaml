format: 1
points: 25
a:
  points: 5
  m_dot:
    value: 2
    mistakes:
      - {solve: m_dot = 60*rho*V_dot, say: The flow rate is given per minute; convert it to seconds.}
  Q: 3
b:
  points: 15
  flux:
    value: 3
    mistakes:
      - {solve: flux = Q/(pi*D^2/4), say: 'The heat enters through the wall, $\pi D L$, not through the cross-section.'}
  Re: {value: 3, tolerance: 3%}
  Nu:
    value: 3
    tolerance: 3%
    mistakes:
      - {relation: internal_flow.dittus_boelter_cooling, say: 'The water is being heated, so the exponent of Pr is 0.4.'}
      - {relation: internal_flow.laminar_flux, say: That value is for laminar flow; this flow is turbulent.}
  h: {value: 3, tolerance: 3%}
  T_wall:
    value: 3
    tolerance: 3%
    mistakes:
      - {solve: T_wall = T_m + flux/h, say: 'At the outlet, the bulk temperature is the outlet temperature, not the mean.'}
c:
  points: 5
  T_out_new:
    value: 5
    # The ratio of the flows gives it without the power.
    implies: false
    mistakes:
      - solve: T_out_new = 0 degC + (T_out - 0 degC)*V_dot/V_dot_new
        say: It is the rise in temperature that scales with the flow, not the outlet temperature.
    also:
      - solve: V_dot*(T_out - T_in) = V_dot_new*(T_out_new - T_in)
        say: At the same power, the rise in temperature is inversely proportional to the flow.
