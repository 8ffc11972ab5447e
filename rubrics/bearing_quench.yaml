format: 1
points: 11
a:
  points: 5
  L_c:
    value: 1
    mistakes:
      - {solve: L_c = r, say: 'For a sphere, $V/A$ is a third of the radius.'}
      - {solve: L_c = 2*r/3, say: 'For a sphere, $V/A$ is a third of the radius, not of the diameter.'}
  Bi_air:
    value: 1
    mistakes:
      - {solve: Bi_air = h_air*r/k, say: 'For a sphere, $V/A$ is a third of the radius.'}
  t_air:
    value: 3
    mistakes:
      - solve: t_air = rho*cp*r/h_air*ln((T_i - T_air)/(T_mid - T_air))
        say: 'For a sphere, $V/A$ is a third of the radius.'
b:
  points: 6
  Bi_water_lumped: 1
  Bi_water:
    value: 0.5
    mistakes:
      - {solve: Bi_water = h_water*r/(3*k), say: 'The one-term solution takes the Biot number on the radius, not on $V/A$.'}
  # The wider tolerances allow for interpolation in a coarse table of coefficients.
  lambda1:
    value: 1
    tolerance: 3%
    mistakes:
      - relation: transient.sphere_eigenvalue
        with: {Bi: Bi_water_lumped}
        say: 'The table takes the Biot number on the radius, not on $V/A$.'
  A1: {value: 0.5, tolerance: 3%}
  alpha: 0.5
  theta_0:
    mistakes:
      - solve: theta_0 = (T_end - T_water)/(T_i - T_water)
        say: The ball has already cooled in the air when it enters the water.
  Fo: {value: 1, tolerance: 5%}
  t_water:
    value: 1.5
    tolerance: 5%
    mistakes:
      - solve: t_water = rho*cp*L_c/h_water*ln((T_mid - T_water)/(T_end - T_water))
        say: The lumped model does not hold in the water, where the Biot number is above 0.1.
