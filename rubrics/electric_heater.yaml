format: 1
points: 15
notation: {T_inf: T_air}
a:
  points: 5
  meaning:
    criteria:
      - {points: 2, say: It compares buoyancy with viscous forces.}
      - {points: 1, say: '$g$ is gravity, and $\beta$ the coefficient of thermal expansion.'}
      - {points: 1, say: 'The temperature difference drives the flow, $D$ is its length scale and $\nu$ the kinematic viscosity.'}
  film: {formula: 1, shown: true}
b:
  points: 10
  T_film: 1
  Gr:
    value: 2
    tolerance: 3%
    mistakes:
      - solve: Gr = g*(T_s - T_air)*D^3/((T_film - 273.15 K)*nu^2)
        say: 'The temperature in $\beta = 1/T$ must be in kelvin.'
      - solve: Gr = g*(T_s - T_air)*D^3/(T_air*nu^2)
        say: 'Like the other properties, $\beta$ is taken at the film temperature.'
  Nu: 1
  h: 1
  Q_conv: 2
  Q_rad:
    value: 2
    mistakes:
      - solve: Q_rad = eps*sigma*A*((T_s - 273.15 K)^4 - (T_wall - 273.15 K)^4)
        say: Temperatures raised to the fourth power must be in kelvin.
      - {solve: Q_rad = sigma*A*(T_s^4 - T_wall^4), say: 'The element is grey, so its emissivity belongs in the law.'}
  Q: 1
