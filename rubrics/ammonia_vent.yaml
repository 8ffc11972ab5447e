format: 1
points: 20
a:
  points: 12
  N_A: {formula: 4, value: 2, shown: true}
  A_c:
    value: 1
    mistakes:
      - {solve: A_c = pi*D^2, say: 'The bore $D$ is a diameter, so the cross-section is $\pi D^2/4$.'}
      - {solve: A_c = pi*D*L, say: 'The gases flow through the cross-section of the tube, not through its wall.'}
  m_A:
    value: 3
    mistakes:
      - {solve: m_A = N_A*A_c*M_A/3600, say: 'This is the flow per second, not per hour.', credit: 0.5}
  m_B:
    value: 2
    also:
      - {solve: m_B = -m_A*M_B/M_A, say: Scale the flow of ammonia by the ratio of the molar masses.}
    mistakes:
      - {solve: m_B = -m_A, say: 'The molar flows are equal and opposite, but the mass flows are not.'}
      - {solve: m_B = N_A*A_c*M_B, say: 'The air flows inwards, so its flow rate is negative.', credit: 0.5}
b:
  points: 8
  N_A_stefan:
    formula: 4
    shown: true
    value: 2
    mistakes:
      - solve: N_A_stefan = C_total*D_AB*x_A0/L
        say: Fick's law alone leaves out the bulk flow that carries ammonia through stagnant air.
  m_A_stefan:
    value: 2
    mistakes:
      - {solve: m_A_stefan = N_A_stefan*A_c*M_A/3600, say: 'This is the flow per second, not per hour.', credit: 0.5}
