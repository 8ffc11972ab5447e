format: 1
points: 9
a:
  points: 7
  A_i: 0.5
  A_o: 0.5
  R_wall:
    value: 2
    mistakes:
      - {solve: R_wall = ln(D_o/D_i)/(pi*k*L), say: 'A cylindrical wall has $2\pi k L$ in the denominator.'}
  R:
    value: 4
    mistakes:
      - {solve: R = 1/(h_i*A_i) + R_wall + 1/(h_o*A_o), say: The two deposits are in series with the rest.}
      - solve: R = 1/(h_i*A_i) + Rf_i + R_wall + Rf_o + 1/(h_o*A_o)
        say: A fouling factor is per unit area; divide it by the area of its surface.
b:
  points: 2
  U_i:
    value: 1
    mistakes:
      - {solve: U_i*A_o = 1/R, say: This coefficient is based on the inner area.}
  U_o:
    value: 1
    mistakes:
      - {solve: U_o*A_i = 1/R, say: This coefficient is based on the outer area.}
