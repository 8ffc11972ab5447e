format: 1
title: Pipe wall with varying conductivity
topics: [conduction, variable conductivity, derivation]
given:
  R0: {example: 50 mm, draw: 30 to 80 step 5, label: Inner radius}
  radius_ratio: {example: 2, draw: 1.5 to 2.5 step 0.1, hidden: true}
  R1: {example: 100 mm, derive: radius_ratio*R0, round: 5, label: Outer radius}
  L: {example: 1 m, draw: 1 to 4 step 0.5, label: Length}
  T0: {example: 400 K, draw: 300 to 600 step 10, label: Inner surface temperature}
  T1: {example: 300 K, draw: 300 to 600 step 10, label: Outer surface temperature}
  k0: {example: 20 W/(m K), draw: 10 to 30 step 1, label: Conductivity at the inner surface}
  k_ratio: {example: 0.5, draw: [0.6, 0.65, 0.7, 0.75, 1.3, 1.4, 1.5, 1.6], hidden: true}
  k1: {example: 10 W/(m K), derive: k_ratio*k0, round: 0.5, label: Conductivity at the outer surface}
symbols:
  r: {unit: m, between: [R0, R1]}
  T: {unit: K, of: r}
  k: W/(m K)
  Q: kW
require:
  - 95 K < abs(T0 - T1) < 205 K
statement: >
  A long pipe has inner radius {{ R0 | named }} and outer radius {{ R1 | named }}. For many hours its inner surface
  has been held at {{ T0 | named }} and its outer surface at {{ T1 | named }}. The wall is an inert solid whose
  conductivity $k$ is linear in the temperature $T$: it is {{ k0 | named }} at $T_0$, and {{ k1 | named }} at $T_1$.
  Let {{ Q | symbol }} be the heat rate through a length {{ L | named }} of the wall, **positive outward**.
figure: variable_k_pipe.tikz
parts:
  a:
    ask: |
      In cylindrical coordinates, the energy balance of a solid that generates heat at $\dot{q}$ per unit volume is
      $$\rho c_p\frac{\partial T}{\partial t} = \frac{1}{r}\frac{\partial}{\partial r}\left(k r\frac{\partial T}{\partial r}\right) + \frac{1}{r^2}\frac{\partial}{\partial\phi}\left(k\frac{\partial T}{\partial\phi}\right) + \frac{\partial}{\partial z}\left(k\frac{\partial T}{\partial z}\right) + \dot{q}.$$
      Reduce it for this wall, stating the assumption that removes each term. What does the result say about the
      heat rate at different radii?
    steps:
      reduction:
        judge: proof
        label: Reduced energy balance
        space: 6
        why: |
          The state is steady, so $\partial T/\partial t = 0$. Nothing generates heat, so $\dot{q} = 0$. Each surface is
          at one temperature all the way round, so nothing depends on $\phi$; the pipe is long, so nothing depends
          on $z$. That leaves
          $$\frac{\mathrm{d}}{\mathrm{d}r}\left(k r\frac{\mathrm{d}T}{\mathrm{d}r}\right) = 0,$$
          where $k$ stays inside the derivative because it varies with $T$, and so with $r$. Hence
          $k r\,\mathrm{d}T/\mathrm{d}r$ is constant: the same heat rate crosses every radius.
  b:
    ask: >
      Write $k$ in terms of $T$, in symbols. Write Fourier's law for {{ Q | symbol }} at a radius $r$, in terms of $k$ and
      $\mathrm{d}T/\mathrm{d}r$. Integrate it across the wall to derive a formula for {{ Q | symbol }}, and
      evaluate that.
    answers: [conductivity, fourier, Q]
    space: 7
    steps:
      conductivity:
        label: Conductivity in terms of $T$
        why: The straight line through the two stated values.
        state: k = k0 + (k1 - k0)*(T - T0)/(T1 - T0)
      fourier:
        label: Fourier's law at a radius $r$
        why: Heat flows down the gradient, through a cylinder of area $2\pi r L$.
        state: Q = -2*pi*r*L*k*T'
      Q:
        label: Heat rate, positive outward
        why: >
          The heat rate is the same at every radius, so it comes outside the integral. Separate the variables, and
          integrate from the inner surface to the outer.
        solve: Q*integral(1/r, r, R0, R1) = -2*pi*L*integral(k0 + (k1 - k0)*(T - T0)/(T1 - T0), T, T0, T1)
        result: pi*L*(k0 + k1)*(T0 - T1)/ln(R1/R0)
        needs: [conductivity, fourier]
  c:
    ask: >
      A wall of the same size and constant conductivity {{ k_mean | symbol }} passes the same heat rate between the
      same surface temperatures. Find {{ k_mean | symbol }}.
      {% if judged %}How is it related to $k_0$ and $k_1$, and why?{% endif %}
    answers: [k_mean, comparison]
    space: 2
    steps:
      k_mean:
        label: Equivalent constant conductivity
        why: Set the heat rate equal to that of a cylindrical wall of constant conductivity.
        solve: Q = 2*pi*k_mean*L*(T0 - T1)/ln(R1/R0)
        unit: W/(m K)
      comparison:
        judge: explanation
        label: Its relation to $k_0$ and $k_1$, and the reason
        why: >
          It is the arithmetic mean, $(k_0 + k_1)/2$. The heat rate depends on $k$ only through
          $\int k\,\mathrm{d}T$, and the mean of a linear function is its value at the middle of the range. So the
          formula for constant conductivity is exact if $k$ is taken at the mean of the two surface temperatures.
