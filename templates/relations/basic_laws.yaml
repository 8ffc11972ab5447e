format: 1
title: Basic laws
note: >
  $Q$ is a heat rate, across an area $A$ and down a temperature difference $\Delta T$. $L$ is a wall's thickness, a
  cylinder's length, or the length on which a group is based. In the Biot number $k$ is the solid's conductivity, and in
  the Nusselt number the fluid's.
symbols:
  Q: W
  A: m^2
  L: m
  r_1: m
  r_2: m
  k: W/(m K)
  h: W/(m^2 K)
  U: W/(m^2 K)
  R: K/W
  dT: {unit: K, difference: true}
  T_s: K
  T_sur: K
  eps: 1
  sigma: W/(m^2 K^4)
  m_dot: {unit: kg/s, tex: '\dot{m}'}
  c_p: J/(kg K)
  rho: kg/m^3
  mu: Pa s
  V: m/s
  Re: 1
  Nu: 1
  Bi: 1
relations:
  conduction:
    title: Conduction through a plane wall
    formula: Q = k*A*dT/L
    range: [L > 0]
    source: Fourier (1822)
  convection:
    title: Convection from a surface
    formula: Q = h*A*dT
    range: [h > 0]
    source: Newton (1701)
  radiation:
    title: Radiation to large surroundings
    formula: Q = eps*sigma*A*(T_s^4 - T_sur^4)
    range: [0 <= eps <= 1]
    source: Stefan (1879)
  stream:
    title: Heat taken up by a stream
    formula: Q = m_dot*c_p*dT
    range: [m_dot > 0]
    source: standard definitions
  wall_resistance:
    title: Resistance of a plane wall
    formula: R = L/(k*A)
    range: [k > 0]
    source: standard definitions
  cylinder_resistance:
    title: Resistance of a cylindrical wall
    formula: R = ln(r_2/r_1)/(2*pi*k*L)
    range: [r_2 > r_1]
    source: standard definitions
  surface_resistance:
    title: Resistance of a surface
    formula: R = 1/(h*A)
    range: [h > 0]
    source: standard definitions
  overall:
    title: Overall coefficient, from the total resistance
    formula: U = 1/(R*A)
    range: [R > 0]
    source: standard definitions
  reynolds:
    title: Reynolds number
    formula: Re = rho*V*L/mu
    range: [mu > 0]
    source: standard definitions
  nusselt:
    title: Nusselt number
    formula: Nu = h*L/k
    range: [k > 0]
    source: standard definitions
  biot:
    title: Biot number
    formula: Bi = h*L/k
    range: [k > 0]
    source: standard definitions
