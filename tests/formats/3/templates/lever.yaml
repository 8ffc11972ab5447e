
title: Lever
given:
  F: {example: 10 N, draw: 5 to 500 step 1}
  L: 2 m
statement: A force of {{ F }} acts at {{ L }}.
parts:
  a: {ask: Find the moment., steps: {M: {solve: M = F*L, unit: N m}}}
