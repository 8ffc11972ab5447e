format: 1
points: 10
a:
  p_1: {value: 2, tolerance: 1%}
  m:
    value: 3
    mistakes:
      - {solve: p_g*V = m*R*T_1, say: 'The gas law needs the absolute pressure, not the gauge reading.'}
b:
  p_2:
    value: 3
    tolerance: 0.7%
    mistakes:
      - {solve: p_2/T_2 = p_g/T_1, say: 'It is the absolute pressure that rises in proportion, not the gauge reading.'}
      - {solve: p_2/T_2 = p_1/T_1, say: 'This is the absolute pressure; the gauge reads less.', credit: 0.5}
  m_out: 2
