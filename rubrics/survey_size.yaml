format: 1
points: 10
a:
  z:
    value: 2.5
    tolerance: 0.5%
    mistakes:
      - {solve: z = norminv(CL), say: 'This is the critical value for one tail, not two.'}
  n:
    value: 3.5
    mistakes:
      - {solve: n = floor(z^2*p*(1 - p)/E^2), say: A sample size is always rounded up., credit: 0.5}
b:
  N:
    value: 2
    mistakes:
      - {solve: N = floor(n/r), say: 'This is rounded down, and so falls short.', credit: 0.5}
c:
  E_m: 2
