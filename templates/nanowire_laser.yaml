format: 1
title: Nanowire heated by a laser
topics: [conduction, fins]
given:
  side: {example: 100 nm, draw: 80 to 200 step 10, tex: w, label: Side of the cross-section}
  L: {example: 200 um, draw: 80 to 300 step 10, label: Length between the sinks}
  T_0: {example: 300 K, draw: 285 to 305 step 5, label: Sink temperature}
  T_centre: {example: 310 K, draw: 325 to 375 step 1, tex: T_c, label: Centre temperature in vacuum}
  k_rough: {example: 1 W/(m K), draw: 1 to 6 step 0.1, hidden: true}
  Q:
    example: 2 nW
    derive: 4*k_rough*side^2*(T_centre - T_0)/L
    figures: 2
    label: Absorbed power
  k_b: {example: 2 W/(m K), draw: 1.5 to 5 step 0.5, label: Conductivity of the second wire}
  h: {example: 100 W/(m^2 K), draw: 40 to 160 step 10, label: Convection coefficient}
require:
  - 10 K < T_b - T_0 < 90 K
  # The decay length must lie on the sketch.
  - 1.15 < m*L/2 < 5.5
  # A wire that is too short is clearly so, and treating it as infinite then gives a wrong temperature.
  - m*L/2 < 1.9 or m*L/2 > 2.9
  - abs(k/k_b - 1) > 0.1
statement: |
  A nanowire of square cross-section, with sides {{ side | named }}, spans a gap {{ L | named }} between two heat
  sinks. The sinks hold both its ends at {{ T_0 | named }}. A laser is focused on a very small spot at the wire's
  centre, where the wire absorbs {{ Q | named }}. Conditions are steady, and radiation from the wire is negligible.
figure: nanowire_laser.tikz
parts:
  a:
    ask: >
      In a vacuum, the centre of the wire reaches {{ T_centre | named }}. Find the thermal conductivity
      {{ k | symbol }} of the wire.
    steps:
      A_c:
        label: Area of the cross-section
        why: The cross-section is a square.
        solve: A_c = side^2
        unit: m^2
      Q_x:
        label: Heat rate towards one sink
        why: The wire is symmetric about its centre, so the absorbed power leaves the spot equally both ways.
        solve: Q_x = Q/2
        unit: nW
      k:
        label: Conductivity
        why: Nothing leaves the sides in a vacuum, so Fourier's law applies across each half, of length $L/2$.
        solve: Q_x = k*A_c*(T_centre - T_0)/(L/2)
        result: Q_x*L/(2*A_c*(T_centre - T_0))
        unit: W/(m K)
  b:
    setup: >
      A second wire of the same size, with conductivity {{ k_b | named }}, is mounted and heated in the same way,
      but in a gas at {{ T_0 | symbol }}. The convection coefficient on all four sides is {{ h | named }}. Each half
      of this wire acts as a fin with its base at the centre. Let $\theta = T - T_0$ at a distance $x$ from the
      centre, and let $\theta_b$ be its value at the centre.
    ask: |
      Find the fin parameter {{ m | symbol }}, and the decay length {{ L_decay | symbol }} over which $\theta$ in an
      infinite fin falls by a factor of $e$. A fin counts as infinite if it is more than 2.65 decay lengths long:
      does each half of this wire?

      Whatever your answer, find the ratio {{ theta_ratio_end | symbol }} that the infinite-fin model predicts at a
      sink.{% if judged %} Sketch that model's $\theta/\theta_b$ from the centre to the sink, and mark
      {{ L_decay | symbol }}.{% endif %}
    answers: [m, L_decay, infinite_fin, theta_ratio_end, graph]
    steps:
      P:
        label: Perimeter
        why: The gas touches all four sides.
        solve: P = 4*side
        unit: m
      m:
        label: Fin parameter
        why: The fin parameter weighs convection from the sides against conduction along the wire.
        relation: fins.parameter
        with: {k: k_b}
        unit: 1/m
      L_decay:
        label: Decay length
        tex: L_d
        why: In an infinite fin $\theta$ varies as $e^{-mx}$, which falls by a factor of $e$ when $mx = 1$.
        solve: m*L_decay = 1
        unit: um
      infinite_fin:
        label: Does each half count as infinite?
        why: Each fin runs from the centre to a sink, so its length is $L/2$.
        decide: L/2 > 2.65*L_decay
      theta_ratio_end:
        label: Predicted ratio at a sink
        tex: '\theta_{\mathrm{end}}/\theta_b'
        why: >
          Put $x = L/2$ into the infinite fin's profile. The true ratio there is zero, so this is the model's error
          at the sink.
        solve: theta_ratio_end = exp(-m*L/2)
        within: 0 to 1
      graph:
        judge: sketch
        label: Infinite-fin profile
        space: 6
        why: >
          The profile is an exponential decay. It starts at 1, where it is steepest, passes $1/e \approx 0.37$ at
          the decay length, and flattens towards zero without reaching it.
        figure:
          plot:
            x: {label: $x$, unit: um, marks: {'L_d': L_decay, 'L/2': L/2}}
            y: {label: $\theta/\theta_b$, from: 0, to: 1, marks: {'1/e': exp(-1)}}
            curves:
              - {y: exp(-m*x), over: x, from: 0, to: L/2}
  c:
    ask: >
      Find the temperature {{ T_b | symbol }} at the centre of the second wire, using a fin model that suits its
      length and the condition at its ends.
    space: 6
    steps:
      T_b:
        label: Centre of the second wire
        why: >
          Half the power enters each fin, whose tip the sink holds at the temperature of the gas. In the data
          sheet's heat rate for that tip, $\sqrt{hPkA_c} = kA_c m$, and the length is $L/2$.
          {% if infinite_fin %}This fin counts as infinite, so the hyperbolic tangent is within 1% of 1, and the
          infinite fin's heat rate serves as well.{% else %}This fin is too short for the infinite fin's heat
          rate.{% endif %}
        solve: Q_x = k_b*A_c*m*(T_b - T_0)/tanh(m*L/2)
        result: T_0 + Q_x*tanh(m*L/2)/(k_b*A_c*m)
        unit: K
