format: 1
points: 10
a:
  I_1, I_2, I_3: {value: 2.5, tolerance: 1%}
b:
  P_R:
    value: 2.5
    also:
      - {solve: P_R = V_1*I_1 + V_2*I_2 + V_3*I_3, say: The resistors take all the power that the cells give.}
