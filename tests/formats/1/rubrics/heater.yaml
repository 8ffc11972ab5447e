format: 1
points: 9
a:
  R: {value: 1, tolerance: 4%}
  I:
    value: 1
    mistakes:
      - {solve: I = V*R, say: The voltage is divided by the resistance., credit: 0.5}
  P: 2
  E: {value: 1, formula: 1}
  within: 1
b:
  drawing:
    criteria:
      - {points: 1.5, say: A closed loop.}
      - {points: 0.5, say: A labelled source.}
