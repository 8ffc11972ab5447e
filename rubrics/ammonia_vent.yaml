format: 1
points: 20
a:
  points: 12
  N_A: {formula: 4, value: 2}
  m_A:
    value: 3
    mistakes:
      - {solve: m_A = N_A*pi*D^2*M_A, say: 'The cross-section is $\pi D^2/4$: $D$ is a diameter.'}
  m_B:
    value: 3
    either_sign: true
    mistakes:
      - {solve: m_B = -m_A, say: 'The molar flows are equal and opposite, but the mass flows are not.'}
b:
  points: 8
  N_A_stefan:
    formula: 4
    value: 2
    mistakes:
      - solve: N_A_stefan = C_total*D_AB*x_A0/L
        say: Fick's law alone leaves out the bulk flow that carries ammonia through stagnant air.
  m_A_stefan: 2
