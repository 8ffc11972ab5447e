format: 1
points: 20
notation: {A: 2*pi*r*L, k_m: (k0 + k1)/2}
a:
  points: 7
  reduction:
    criteria:
      - {points: 1, say: A steady state removes the time derivative.}
      - {points: 1, say: No heat is generated.}
      - {points: 1, say: 'Symmetry about the axis removes the term in $\phi$.'}
      - {points: 1, say: 'A long pipe removes the term in $z$.'}
      - {points: 2, say: 'The reduced equation, with $k$ kept inside the derivative.'}
      - {points: 1, say: The heat rate is the same at every radius.}
b:
  points: 10
  conductivity: {formula: 2, shown: true}
  fourier: {formula: 2, shown: true}
  Q:
    formula: 4
    shown: true
    value: 2
    mistakes:
      - solve: Q = 2*pi*k0*L*(T0 - T1)/ln(R1/R0)
        say: 'The conductivity is $k_0$ only at the inner surface; it must be integrated over the temperature.'
      - solve: Q = pi*L*(k0 + k1)*(T1 - T0)/ln(R1/R0)
        say: The heat rate is positive outward, so it has the sign of $T_0 - T_1$.
        credit: 0.5
c:
  points: 3
  # The mean can be written down without the derivation.
  k_mean: {value: 1, implies: false}
  comparison:
    criteria:
      - {points: 1, say: 'It is the arithmetic mean of $k_0$ and $k_1$.'}
      - {points: 1, say: 'Because $k$ is linear in $T$, its mean over the range is its value at the middle.'}
