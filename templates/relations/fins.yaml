format: 1
title: Fins of uniform cross-section
note: >
  $\theta = T - T_\infty$ is the excess over the fluid's temperature at a distance $x$ from the base, and $\theta_b$
  its value at the base. $Q_f$ is the heat rate into the base. The fin has length $L$, perimeter $P$, cross-section
  $A_c$ and conductivity $k$; the coefficient $h$ is uniform, and conduction is along the fin only.
symbols:
  m: 1/m
  h: W/(m^2 K)
  k: W/(m K)
  P: m
  A_c: m^2
  L: m
  x: m
  theta: {unit: K, difference: true}
  theta_b: {unit: K, difference: true}
  Q_f: W
relations:
  parameter:
    title: Fin parameter
    formula: m = sqrt(h*P/(k*A_c))
    range: [h > 0]
    source: Harper and Brown (1922)
  convecting_tip:
    title: Convecting tip, temperature
    formula: theta = theta_b*((cosh(m*(L - x)) + h/(m*k)*sinh(m*(L - x)))/(cosh(m*L) + h/(m*k)*sinh(m*L)))
    range: [0 <= x <= L]
    source: Harper and Brown (1922)
  convecting_tip_heat:
    title: Convecting tip, heat rate
    formula: Q_f = sqrt(h*P*k*A_c)*theta_b*((sinh(m*L) + h/(m*k)*cosh(m*L))/(cosh(m*L) + h/(m*k)*sinh(m*L)))
    range: [L >= 0]
    source: Harper and Brown (1922)
  cold_tip_heat:
    title: Tip held at $T_\infty$, heat rate
    formula: Q_f = sqrt(h*P*k*A_c)*theta_b/tanh(m*L)
    range: [L > 0]
    source: Fourier (1822)
  infinite:
    title: Infinite fin, temperature
    formula: theta = theta_b*exp(-m*x)
    range: [x >= 0]
    source: Fourier (1822)
  infinite_heat:
    title: Infinite fin, heat rate
    formula: Q_f = sqrt(h*P*k*A_c)*theta_b
    range: [m*L >= 2.65]
    source: Fourier (1822)
