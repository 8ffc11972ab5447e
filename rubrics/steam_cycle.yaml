format: 1
points: 10
a:
  s_1: {value: 1, tolerance: 0.3%}
  x_2: {value: 2, tolerance: 0.5%}
  h_2: {value: 1.5, tolerance: 0.7%}
b:
  h_1: {value: 1, tolerance: 0.3%}
  w_p: 1.5
  W_dot: 1.5
  eta:
    value: 1.5
    mistakes:
      - {solve: eta = W_dot/(m_dot*h_1), say: The water enters the boiler with some enthalpy already.}
