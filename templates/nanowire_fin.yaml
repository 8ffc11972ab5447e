format: 1
title: Growth of a fine wire in a hot stream
topics: [external convection, fins]
tables: {air: 2000 to 2500}
data: [internal_flow]
given:
  D: {example: 5 um, draw: 5 to 10 step 0.5, label: Wire diameter}
  k_wire: {example: 30 W/(m K), draw: 24 to 48 step 2, label: Wire conductivity}
  T_s: {example: 2000 K, draw: 1600 to 2000 step 50, label: Surface temperature}
  T_inf: {example: 3000 K, draw: 2600 to 3000 step 50, label: Air temperature}
  v: {example: 30 m/s, draw: 30 to 80 step 5, label: Air velocity}
  L: {example: 50 um, draw: 40 to 100 step 5, label: Length wanted}
  T_limit: {example: 2500 K, draw: 2100 to 2600 step 50, label: Highest tip temperature for growth}
symbols:
  x: {unit: um, between: [0, L]}
  T: {unit: K, of: x}
  C1: {unit: K, difference: true}
  C2: {unit: K, difference: true}
require:
  - T_s + 200 K < T_limit < T_inf - 200 K
  # Neither nearly isothermal nor as good as infinite.
  - 0.8 < m*L < 2
statement: |
  A ceramic wire of diameter {{ D | named }} and conductivity {{ k_wire | named }} grows straight up from a
  surface held at {{ T_s | named }}. Gas at {{ T_inf | named }}, with the properties of air at 1 atm, flows along
  the surface at {{ v | named }}; take this velocity as uniform over the wire's height. The wire grows at its
  tip, under a drop of catalyst that is at the tip's temperature. Growth is slow enough for conditions to be
  steady. Neglect radiation, and treat the gas as a continuum.
figure: nanowire_fin.tikz
parts:
  a:
    ask: >
      Classify the flow, choose a correlation, and find the mean convection coefficient $h$ on the wire. Where
      you need the wire's temperature in this part, take it as $T_s$.
    space: 5
    steps:
      flow:
        label: Kind of flow
        why: A stream that is driven from outside meets the wire at right angles to its axis.
        options:
          across: Forced, external, across a cylinder
          along: Forced, external, along a flat plate
          inside: Forced, inside a tube
          free: Free convection
        answer: across
      correlation:
        label: Correlation
        why: It is the one for a single cylinder in cross flow.
        options:
          churchill_bernstein: Churchill–Bernstein
          dittus_boelter: Dittus–Boelter
          pohlhausen: $\mathrm{Nu} = 0.664\,\mathrm{Re}^{1/2}\,\mathrm{Pr}^{1/3}$
          constant: $\mathrm{Nu} = 3.66$
        answer: churchill_bernstein
        needs: [flow]
      T_film:
        label: Temperature for the properties
        why: The correlation takes properties at the film temperature, midway between the wire and the stream.
        solve: T_film = (T_s + T_inf)/2
        unit: K
      rho: {label: Gas density, lookup: air.rho, at: T_film}
      mu: {label: Gas viscosity, lookup: air.mu, at: T_film}
      k_air: {label: Gas conductivity, lookup: air.k, at: T_film}
      Pr: {label: Prandtl number, lookup: air.Pr, at: T_film}
      Re:
        label: Reynolds number
        why: In cross flow the length that matters is the diameter.
        solve: Re = rho*v*D/mu
      Nu:
        label: Nusselt number
        why: The Reynolds number is tiny, so the constant term carries much of the result.
        relation: external_flow.churchill_bernstein
        needs: [correlation]
      h:
        label: Convection coefficient
        why: The Nusselt number is built on the conductivity of the gas, not of the wire.
        solve: Nu = h*D/k_air
        unit: W/(m^2 K)
  b:
    setup: The gas heats the wire's end face, through the drop, with the same coefficient $h$ as its side.
    ask: >
      Sketch the temperature along a wire of length $L$, from its base, $x = 0$, to its tip. Show the level of
      $T_\infty$, and note the boundary condition at each end.
    steps:
      sketch:
        judge: sketch
        label: Temperature profile
        why: >
          The wire starts at $T_s$ and warms towards $T_\infty$ without reaching it. All the heat that it gathers
          flows down to the base, so the profile is steepest there. At the tip a slight slope remains, because the
          end face takes in heat too: $k_{\mathrm{wire}}\,T'(L) = h\,(T_\infty - T(L))$.
        figure:
          plot:
            x: {label: $x$, unit: um, marks: [L]}
            y: {label: $T$, unit: K, marks: [T_s, T_tip, T_inf]}
            curves:
              - {y: T(x), from: 0, to: L}
  c:
    ask: >
      Growth stops if the tip becomes hotter than {{ T_limit | named }}.
      {% if judged %}Say why the wire may be modelled as a fin, and what that model assumes.{% endif %}
      Find the tip temperature {{ T_tip | symbol }} of a wire of length
      {{ L | named }}. Can the wire grow to this length?
    answers: [T_tip, can_grow]
    space: 5
    steps:
      model:
        judge: explanation
        label: Model of the wire
        space: 2
        why: >
          The wire is slender and conducts far better than the gas, so its temperature varies only along its
          length. Its section is uniform, its base is at a fixed temperature and its end face takes in heat, so the
          solution for a convecting tip applies.
      A_c:
        label: Cross-section
        why: Heat is conducted along the wire through its circular section.
        solve: A_c = pi*D^2/4
        unit: m^2
      P:
        label: Perimeter
        why: Heat enters by convection all round it.
        solve: P = pi*D
        unit: m
      m:
        label: Fin parameter
        why: It weighs convection at the side against conduction along the wire.
        relation: fins.parameter
        with: {k: k_wire}
        unit: 1/m
      general:
        label: General profile
        why: An energy balance on a slice of the wire gives the fin equation.
        ode: T'' = m^2*(T - T_inf)
        constants: [C1, C2]
        result: T = T_inf + C1*cosh(m*(L - x)) + C2*sinh(m*(L - x))
      profile:
        label: Profile along the wire
        why: The base is at the surface's temperature, and what the end face takes in is conducted away from it.
        apply: [T(0) = T_s, k_wire*T'(L) = h*(T_inf - T(L))]
        result: >
          T = T_inf + (T_s - T_inf)*((cosh(m*(L - x)) + h/(m*k_wire)*sinh(m*(L - x)))
          /(cosh(m*L) + h/(m*k_wire)*sinh(m*L)))
      T_tip:
        label: Tip temperature
        why: This is the convecting-tip profile of the data sheet. The tip is at $x = L$.
        solve: T_tip = T(L)
        result: T_inf + (T_s - T_inf)/(cosh(m*L) + h/(m*k_wire)*sinh(m*L))
        unit: K
      can_grow:
        label: Can it reach this length?
        why: The tip gets hotter as the wire lengthens, so it is enough to test the full length.
        decide: T_tip <= T_limit
