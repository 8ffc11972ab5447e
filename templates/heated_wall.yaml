format: 1
title: Wall with internal heat generation
topics: [conduction, heat generation, thermal circuits]
given:
  T_in: {example: 50 degC, draw: 40 to 70 step 5, tex: 'T_{\infty,i}', label: Oven air temperature}
  h_i: {example: 20 W/(m^2 K), draw: 10 to 30 step 2, label: Inside coefficient}
  L: {example: 200 mm, draw: 100 to 300 step 10, label: Wall thickness}
  q_gen: {example: 1000 W/m^3, draw: 800 to 4000 step 100, tex: '\dot{q}', label: Heat generation}
  k: {example: 4 W/(m K), draw: [1.5, 2, 2.5, 3, 4, 5], label: Wall conductivity}
  T_out: {example: 25 degC, draw: 5 to 30 step 1, tex: 'T_{\infty,o}', label: Outside air temperature}
  h_o: {example: 5 W/(m^2 K), draw: 4 to 12 step 1, label: Outside coefficient}
symbols:
  x: {unit: m, between: [0, L]}
  T: {unit: degC, of: x}
  C1: K/m
  C2: degC
  q_in: {unit: W/m^2, tex: "q''_{\\mathrm{in}}"}
  q_out: {unit: W/m^2, tex: "q''_{\\mathrm{out}}"}
  T_0_off: degC
require:
  - T_0 < 150 degC
  - T_0 - T_L > 3 K
  - T_0_off - T_in > 3 K
statement: |
  One wall of a curing oven has thickness {{ L | named }} and conductivity {{ k | named }}. Heat is generated
  uniformly inside it at {{ q_gen | named }}. Its outer face, $x = 0$, is perfectly insulated. Its inner face,
  $x = L$, warms the oven's air, which is at {{ T_in | named }}, with a convection coefficient {{ h_i | named }}.
  Conditions are steady and one-dimensional, and radiation is negligible.
figure: heated_wall.tikz
parts:
  a:
    ask: Sketch the temperature from the insulated face, through the wall and into the oven's air.
    steps:
      sketch:
        judge: sketch
        label: Temperature profile
        why: >
          No heat crosses the insulation, so the profile starts level. Uniform generation bends it into a
          parabola that is steepest at the inner face. It then falls across the boundary layer to the air.
        figure:
          plot:
            x: {label: $x$, unit: mm, marks: [L]}
            y: {label: $T$, unit: degC, marks: [T_0, T_L, T_in]}
            curves:
              - {y: T(x), from: 0, to: L, label: wall}
              - {y: T_in + (T_L - T_in)*exp(-16*(x - L)/L), from: L, to: 1.35*L, label: air}
  b:
    ask: Draw the thermal circuit, per unit area, from the inner face to the air. Label every element and node.
    steps:
      circuit:
        judge: circuit
        label: Thermal circuit
        why: >
          A layer that generates heat is not a resistance. It enters the circuit as a heat input at the inner
          face, and the only resistance is that of convection.
        figure: heated_wall_circuit.tikz
  c:
    ask: >
      Solve the heat equation for the general profile $T(x)$, with $C_1$ as the coefficient of $x$ and $C_2$ as
      the constant term. State the boundary condition at each face.
    answers: [profile, bc_outer, bc_inner]
    space: 3
    steps:
      profile:
        label: General profile
        why: Steady conduction in one dimension with uniform generation, integrated twice.
        ode: k*T'' + q_gen = 0
        constants: [C1, C2]
        result: T = -q_gen*x^2/(2*k) + C1*x + C2
      bc_outer:
        label: Condition at $x = 0$
        why: No heat crosses the insulation.
        state: T'(0) = 0
      bc_inner:
        label: Condition at $x = L$
        why: What is conducted to the inner face leaves it by convection.
        state: -k*T'(L) = h_i*(T(L) - T_in)
  d:
    ask: >
      Find the coefficient $C_1$ of $x$ in the profile $T(x)$, and the temperatures $T_L$ of the inner face and $T_0$
      of the outer face.
    answers: [C1, T_L, T_0]
    space: 5
    steps:
      C1:
        label: Coefficient of $x$
        why: Put the profile into the condition at the insulated face.
        solve: bc_outer
      T_L:
        label: Inner face temperature
        why: With the outer face insulated, all the heat generated leaves through the inner face.
        solve: q_gen*L = h_i*(T_L - T_in)
        unit: degC
        needs: [bc_inner]
      T_0:
        label: Outer face temperature
        why: The profile gives the difference between the two faces, and $C_2$ cancels.
        solve: T_0 - T_L = T(0) - T(L)
        result: T_L + q_gen*L^2/(2*k) - C1*L
        unit: degC
      C2:
        label: Constant term
        why: The constant term is the temperature at $x = 0$, which completes the profile.
        solve: T(0) = T_0
  e:
    setup: >
      The insulation is now replaced by a thin strip heater on the outer face, which supplies a flux
      {{ q_heater | symbol }}. Outside air at {{ T_out | named }} cools that face, with a coefficient {{ h_o | named }}.
    ask: >
      Find the flux for which the oven still receives exactly the heat that is generated in the wall.
      {% if judged %}Explain your reasoning.{% endif %}
    figure: heated_wall_heater.tikz
    space: 3
    steps:
      reasoning:
        judge: explanation
        label: Reasoning
        space: 2
        why: >
          If no generated heat is to leave outwards, the slope at $x = 0$ must stay zero, so the profile and $T_0$
          are unchanged. The heater must then supply exactly what the outside air carries away.
      q_heater:
        label: Heater flux
        tex: "q''_{\\mathrm{heater}}"
        why: The heater makes up the loss to the outside air, from a face that stays at $T_0$.
        solve: q_heater = h_o*(T_0 - T_out)
        unit: W/m^2
  f:
    setup: The generation in the wall is switched off, and the heater goes on supplying the same flux.
    ask: Draw the thermal circuit, per unit area, for the new steady state. Label every element and node.
    steps:
      circuit_off:
        judge: circuit
        label: Thermal circuit
        why: >
          Without generation the wall is a plain resistance. The heater's flux enters at the outer face and
          divides between the two air streams.
        figure: heated_wall_circuit_off.tikz
  g:
    ask: >
      The heater's flux divides into {{ q_in | symbol }}, towards the oven, and {{ q_out | symbol }}, towards the
      outside air. Write the flux balance on the heater, and an expression for {{ q_out | symbol }} in terms of
      the outer face's new temperature {{ T_0_off | symbol }}. Find the resistance {{ R_in | symbol }} per unit
      area from that face to the oven's air, and then {{ T_0_off | symbol }}.
    answers: [balance, outward, R_in, T_0_off]
    space: 6
    steps:
      balance:
        label: Flux balance
        why: The thin heater stores nothing.
        state: q_heater = q_in + q_out
      outward:
        label: Outward flux
        why: Newton's law of cooling at the outer face.
        state: q_out = h_o*(T_0_off - T_out)
      R_in:
        label: Inward resistance
        tex: "R''_{\\mathrm{in}}"
        why: Conduction through the wall and convection inside act in series.
        solve: R_in = L/k + 1/h_i
        unit: m^2 K/W
      T_0_off:
        label: Outer face, no generation
        why: Put both fluxes into the balance.
        solve: [balance, outward, q_in = (T_0_off - T_in)/R_in]
        eliminate: [q_in, q_out]
        result: (q_heater + h_o*T_out + T_in/R_in)/(h_o + 1/R_in)
