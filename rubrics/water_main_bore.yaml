format: 1
points: 10
a:
  D: {value: 5, tolerance: 1%}
  V: 2.5
  f: 2.5
