
a:
  I:
    value: 1
    mistakes:
      - {solve: I = V*R, say: 'The current is $\frac{V}{R}$, not the product.'}
  P: 2
  E: {value: 1, formula: 1}
b:
  drawing: {criteria: [{points: 1.5, say: A closed loop.}, {points: 0.5, say: A labelled source.}]}
