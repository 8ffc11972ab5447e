format: 1
points: 10
a:
  c_0: 2
  x:
    value: 4
    also:
      - {solve: x = sqrt(K_a*c_0), say: 'Little of the acid ionises, so its concentration may be taken as unchanged.'}
b:
  pH:
    value: 2
    tolerance: 0.02
    mistakes:
      - {solve: pH = -ln(x), say: 'This is the natural logarithm; pH takes base 10.'}
  alpha: 2
