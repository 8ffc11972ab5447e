# How the template of the same name is marked. Delete this file to make every step worth one point.
format: 1
a:
  A:
    value: 1
    # A known mistake is recognised, explained to the student, and may earn a share of the points.
    mistakes:
      - {solve: A = pi*d^2, say: The diameter was used as the radius., credit: 0.5}
  sigma: 2   # short for {value: 2}
b:
  delta:
    value: 2
    tolerance: 3%   # left out, 2%
