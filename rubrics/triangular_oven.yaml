format: 1
points: 30
notation: {A: side}
a:
  points: 15
  network:
    criteria:
      - {points: 2, say: 'A surface resistance between $\sigma T^4$ and $J$, for the heater and for the plate.'}
      - {points: 3, say: Three space resistances that join the three radiosity nodes in a triangle.}
      - {points: 2, say: 'The insulated wall as a floating node; its surface resistance, if drawn, carries no heat.'}
  F:
    value: 2
    mistakes:
      - {solve: F = 1/3, say: 'A flat side cannot see itself, so two sides share its radiation.'}
  R_heater:
    value: 2
    mistakes:
      - {solve: R_heater = (1 - eps_heater)/eps_heater, say: The resistance is divided by the area.}
  R_bottom:
    value: 2
    mistakes:
      - {solve: R_bottom = (1 - eps_bottom)/eps_bottom, say: The resistance is divided by the area.}
  R_space:
    value: 2
    mistakes:
      - {solve: R_space = side*F, say: This is the conductance; the resistance is its reciprocal.}
b:
  points: 7
  R_total:
    value: 4
    mistakes:
      - solve: R_total = R_heater + 1/(1/R_space + 2*R_space) + R_bottom
        say: 'Parallel paths add as conductances; the path by the wall adds $1/(2R_s)$, not $2R_s$.'
      - solve: R_total = R_heater + 3*R_space + R_bottom
        say: 'The two paths are in parallel, so their conductances add, not their resistances.'
      - solve: R_total = R_heater + 1/R_space + 1/(2*R_space) + R_bottom
        say: Invert the sum of the conductances before adding it to resistances.
      - solve: R_total = R_heater + R_space + R_bottom
        say: Radiation also reaches the plate by way of the insulated wall.
      - solve: R_total = R_heater + 1/(1/R_space + 1/(2*R_space + (1 - eps_rerad)/(eps_rerad*side))) + R_bottom
        say: No heat passes through the insulated wall's surface resistance, so its emissivity does not matter.
  exchange: {formula: 3, shown: true}
c:
  points: 8
  Q:
    formula: 2
    value: 2
    mistakes:
      - solve: Q = side*(h*(T_top - T_air) + eps_top*sigma*((T_top - 0 degC)^4 - (T_sur - 0 degC)^4))
        say: Almost no radiation was counted. Temperatures raised to the fourth power must be in kelvin.
      - {solve: Q = side*h*(T_top - T_air), say: The top face also loses heat by radiation.}
  T_bottom:
    value: 2
    measured_from: T_top
    mistakes:
      - {solve: T_bottom = T_top - Q*H/(k*side), say: 'The heat flows upwards, so the bottom face is the hotter.'}
  T_heater:
    value: 2
    measured_from: T_bottom
    mistakes:
      - solve: T_heater = 0 degC + ((T_bottom - 0 degC)^4 + Q*R_total/sigma)^(1/4)
        say: Temperatures raised to the fourth power must be in kelvin.
