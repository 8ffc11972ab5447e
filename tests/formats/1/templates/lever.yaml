format: 1
title: A lever
given:
  F: {example: 10 N, draw: 10 to 50 step 10}
  d: {example: 2 m, draw: [2, 3]}
statement: A force of {{ F }} acts {{ d }} from a pivot.
parts:
  a:
    ask: Find its moment, and say what kind of quantity that is.
    steps:
      M: {solve: M = F*d, unit: N m}
      kind: {options: {scalar: A scalar, vector: A vector, ratio: A ratio}, answer: vector}
