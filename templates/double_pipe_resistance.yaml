format: 1
title: Resistance of a fouled tube
topics: [heat exchangers, fouling, thermal circuits]
given:
  k: {example: 15.1 W/(m K), draw: [13.4, 14.2, 14.9, 15.1, 16.3], label: Conductivity of the tube}
  D_i: {example: 15 mm, draw: 12 to 30 step 1, label: Inner diameter}
  wall: {example: 2 mm, draw: [1.5, 2, 2.5, 3], hidden: true}
  D_o: {example: 19 mm, derive: D_i + 2*wall, label: Outer diameter}
  h_i: {example: 800 W/(m^2 K), draw: 500 to 2000 step 50, label: Inside coefficient}
  h_o: {example: 1200 W/(m^2 K), draw: 800 to 3000 step 100, label: Outside coefficient}
  Rf_i: {example: 0.0004 m^2 K/W, draw: 0.0002 to 0.0009 step 0.0001, tex: "R''_{f,i}", label: Inside fouling factor}
  Rf_o: {example: 0.0001 m^2 K/W, draw: 0.0001 to 0.0004 step 0.0001, tex: "R''_{f,o}", label: Outside fouling factor}
  L: {example: 1 m, label: Length}
statement: >
  The inner tube of a double-pipe heat exchanger is of stainless steel, with {{ k | named }}. Its inner diameter
  is {{ D_i | named }} and its outer diameter {{ D_o | named }}. On its inner surface the convection coefficient is
  {{ h_i | named }} and the fouling factor {{ Rf_i | named }}; on its outer surface they are {{ h_o | named }} and
  {{ Rf_o | named }}. The deposits are too thin to change the diameters. Consider a length {{ L | named }}.
figure: double_pipe_resistance.tikz
parts:
  a:
    ask: Find the total thermal resistance {{ R | symbol }} between the two fluids.
    steps:
      A_i: {label: Inner surface area, why: The surface that the inner fluid wets., solve: A_i = pi*D_i*L, unit: m^2}
      A_o: {label: Outer surface area, why: The surface that the outer fluid wets., solve: A_o = pi*D_o*L, unit: m^2}
      R_wall:
        label: Resistance of the steel wall
        why: Radial conduction through a thick cylinder.
        solve: R_wall = ln(D_o/D_i)/(2*pi*k*L)
        unit: K/W
      R:
        label: Total resistance
        why: Five resistances are in series. Each film and each deposit acts over the area of its own surface.
        solve: R = 1/(h_i*A_i) + Rf_i/A_i + R_wall + Rf_o/A_o + 1/(h_o*A_o)
        unit: K/W
        figure: double_pipe_resistance_circuit.tikz
  b:
    ask: >
      Find the overall heat transfer coefficients {{ U_i | symbol }}, based on the tube's inner surface, and
      {{ U_o | symbol }}, based on its outer surface.
    answers: [U_i, U_o]
    steps:
      U_i:
        label: Coefficient on the inner area
        why: The product of an overall coefficient and its area is the conductance between the fluids.
        solve: U_i*A_i = 1/R
        unit: W/(m^2 K)
      U_o:
        label: Coefficient on the outer area
        why: The same conductance, spread over the larger area.
        solve: U_o*A_o = 1/R
        unit: W/(m^2 K)
