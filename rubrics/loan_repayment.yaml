format: 1
points: 10
a:
  i:
    value: 1.5
    tolerance: 0.5%
    mistakes:
      - {solve: i = (1 + r)^(1/12) - 1, say: 'This treats the rate as effective, but it is nominal.', credit: 0.5}
  n: 1.5
  A: {value: 4, tolerance: 0.5%}
b:
  I:
    value: 3
    tolerance: 1%
    mistakes:
      - {solve: I = n*A, say: 'This is all that is paid, with the sum borrowed still in it.'}
