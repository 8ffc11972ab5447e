format: 1
points: 4.5
notation: {T_b: T_s}
a:
  points: 1.5
  flow:
    value: 0.25
    mistakes:
      - {answer: along, say: 'The gas runs along the surface, but across the wire.'}
  correlation: 0.25
  T_film:
    value: 0.25
    mistakes:
      - {solve: T_film = T_s, say: 'Properties are taken at the film temperature, not at the surface''s.'}
  Re:
    value: 0.25
    mistakes:
      - {solve: Re = rho*v*(D/2)/mu, say: 'The Reynolds number is based on the diameter, not the radius.'}
  Nu:
    value: 0.25
    mistakes:
      - relation: external_flow.laminar_plate
        follows: {correlation: pohlhausen}
        say: The flat-plate correlation does not hold for a cylinder in cross flow.
  h:
    value: 0.25
    mistakes:
      - {solve: h = Nu*k_wire/D, say: 'The Nusselt number uses the conductivity of the gas, not of the wire.'}
b:
  points: 0.75
  sketch:
    criteria:
      - {points: 0.25, say: 'Starts at $T_s$, noted as the condition at the base.'}
      - {points: 0.25, say: 'Rises ever less steeply, and stays below $T_\infty$.'}
      - {points: 0.25, say: 'Convection noted at the tip, where the slope is small but not zero.'}
c:
  points: 2.25
  model:
    criteria:
      - {points: 0.25, say: 'Slender and a good conductor, so the temperature varies only along the wire.'}
      - {points: 0.25, say: 'The section, the conductivity and $h$ are the same all along it.'}
  A_c:
    value: 0.25
    mistakes:
      - {solve: A_c = pi*D^2, say: The diameter was used as the radius.}
  P: 0.25
  m:
    value: 0.25
    mistakes:
      - {solve: m = sqrt(h*P/(k_air*A_c)), say: 'The fin parameter uses the conductivity of the wire, not of the gas.'}
  T_tip:
    formula: 0.5
    value: 0.25
    mistakes:
      - {solve: T_tip = T_inf + (T_s - T_inf)*exp(-m*L), say: The wire is too short to count as an infinite fin.}
  can_grow: 0.25
