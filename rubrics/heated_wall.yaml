format: 1
points: 7.5
# The wall's area cancels from every right formula, so any area will do for it.
notation: {A: 3*L^2}
a:
  points: 1.25
  sketch:
    criteria:
      - {points: 0.5, say: Zero slope at the insulated face.}
      - {points: 0.5, say: A parabola that falls ever more steeply through the wall.}
      - {points: 0.25, say: A further drop from the inner face to the air.}
b:
  points: 0.75
  circuit:
    criteria:
      - {points: 0.25, say: 'One convection resistance, $1/h_i$.'}
      - {points: 0.25, say: 'The heat input $\dot{q}L$ at the inner face.'}
      - {points: 0.25, say: Both nodes labelled with their temperatures.}
c:
  points: 1.25
  profile: {formula: 0.25, shown: true}
  bc_outer: {formula: 0.5, shown: true}
  bc_inner: {formula: 0.5, shown: true}
d:
  points: 1.25
  C1: {value: 0.25, tolerance: 0.01 K/m}
  T_L: {formula: 0.25, value: 0.25}
  T_0:
    formula: 0.25
    value: 0.25
    mistakes:
      - {solve: T_0 = T_L + q_gen*L^2/k, say: Integrating twice gives a factor of one half.}
e:
  points: 0.75
  reasoning:
    criteria:
      - {points: 0.25, say: 'The outer face stays at $T_0$, so the heater supplies just the outside loss.'}
  q_heater:
    formula: 0.25
    value: 0.25
    mistakes:
      - {solve: q_heater = h_o*(T_L - T_out), say: 'The outside air cools the outer face, which is at $T_0$, not $T_L$.'}
f:
  points: 1
  circuit_off:
    criteria:
      - {points: 0.25, say: 'The outside convection resistance, $1/h_o$.'}
      - {points: 0.25, say: 'The conduction resistance, $L/k$.'}
      - {points: 0.25, say: 'The inside convection resistance, $1/h_i$.'}
      - {points: 0.25, say: The heater's flux entering at the outer face.}
g:
  points: 1.25
  balance: {formula: 0.25, shown: true}
  outward: {formula: 0.25, shown: true}
  R_in:
    value: 0.5
    mistakes:
      - {solve: R_in = L/k, say: The inside convection resistance is in series with the wall.}
  T_0_off: 0.25
