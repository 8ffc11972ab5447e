format: 1
title: Transient conduction in a sphere
note: >
  A sphere of radius $r$, at first uniformly at $T_{\mathrm{start}}$, meets a fluid at $T_\infty$. Here
  $\mathrm{Bi} = hr/k$ and $\mathrm{Fo} = \alpha t/r^2$ are based on the radius, and
  $\theta_0 = (T_0 - T_\infty)/(T_{\mathrm{start}} - T_\infty)$, where $T_0$
  is the temperature of the centre at time $t$. Angles are in radians.
symbols: {theta_0: 1, A1: 1, lambda1: 1, Bi: 1, Fo: 1}
relations:
  sphere_centre:
    title: One-term solution at the centre
    formula: theta_0 = A1*exp(-lambda1^2*Fo)
    range: [Fo >= 0.2]
    source: Heisler (1947)
  sphere_eigenvalue:
    title: First eigenvalue
    formula: 1 - lambda1*cot(lambda1) = Bi
    gives: lambda1
    between: [0, pi]
    range: [Bi > 0]
    source: Fourier (1822)
  sphere_coefficient:
    title: First coefficient
    formula: A1 = 4*(sin(lambda1) - lambda1*cos(lambda1))/(2*lambda1 - sin(2*lambda1))
    range: [0 < lambda1 < pi]
    source: Fourier (1822)
computed:
  - title: One-term coefficients for a sphere
    over: Bi
    rows:
      - 0.02 to 0.1 step 0.02
      - '0.12'
      - '0.15'
      - '0.2'
      - '0.25'
      - 0.3 to 1 step 0.1
      - 1.2 to 2 step 0.2
      - 2.5 to 5 step 0.5
      - 6 to 10 step 1
      - '15'
      - 20 to 50 step 10
      - '100'
    columns: [sphere_eigenvalue, sphere_coefficient]
    places: 4
