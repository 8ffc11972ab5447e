format: 1
points: 30
notation: {V: pi*d^2*length/4, A_s: A, T_sur: T_wall}
a:
  points: 10
  F_rod:
    value: 4
    mistakes:
      - relation: blackbody.band_fraction
        with: {lambda_T: cutoff*T_wall}
        say: Emission depends on the rod's own temperature.
  eps:
    formula: 3
    value: 3
    mistakes:
      - {solve: eps = eps_long*F_rod + eps_short*(1 - F_rod), say: The band fraction is the share below the step.}
b:
  points: 10
  F_wall:
    value: 4
    # A cool wall has almost nothing below the step, and a percentage of that cannot be read from the table.
    tolerance: 0.005
    # The rod's temperature is not listed as a mistake here: with this box blank, alpha = eps would follow through.
  alpha:
    formula: 3
    value: 3
    mistakes:
      - {solve: alpha = eps, say: 'The surface is not grey: it absorbs the spectrum of the walls, not its own.'}
      - {solve: alpha = eps_long*F_wall + eps_short*(1 - F_wall), say: The band fraction is the share below the step.}
c:
  points: 10
  Q:
    formula: 3
    value: 3
    mistakes:
      - {solve: Q = A*sigma*eps*(T_rod^4 - T_wall^4), say: 'The rod absorbs with $\alpha$, which is not $\varepsilon$ here.'}
      - {solve: Q = A*sigma*eps*T_rod^4, say: The rod also absorbs radiation from the walls.}
  q_gen:
    formula: 2
    value: 2
    mistakes:
      - {solve: Q = q_gen*pi*d^2*length, say: 'The cross-section is $\pi d^2/4$.'}
