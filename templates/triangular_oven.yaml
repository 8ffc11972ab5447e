format: 1
title: Radiation in a triangular oven
topics: [radiation, view factors, radiation networks]
given:
  side: {example: 1 m, draw: [0.4, 0.5, 0.6, 0.7, 0.75, 0.8, 1.2, 1.25, 1.5], tex: w, label: Width of each side}
  eps_heater: {example: 0.8, draw: 0.65 to 0.9 step 0.05, tex: '\varepsilon_h', label: Emissivity of the heater}
  eps_bottom: {example: 0.5, draw: [0.3, 0.35, 0.4, 0.45, 0.55, 0.6], tex: '\varepsilon_b', label: Emissivity of the bottom face}
  eps_rerad: {example: 0.2, draw: 0.1 to 0.3 step 0.05, tex: '\varepsilon_r', label: Emissivity of the insulated wall}
  eps_top: {example: 0.2, draw: 0.55 to 0.95 step 0.05, tex: '\varepsilon_t', label: Emissivity of the top face}
  T_top: {example: 126.85 degC, draw: 90 to 200 step 5, tex: T_t, label: Top face temperature}
  T_air: {example: 26.85 degC, draw: 18 to 32 step 2, tex: 'T_\infty', label: Air temperature}
  T_sur: {example: 26.85 degC, draw: 15 to 31 step 2, label: Temperature of the surroundings}
  h: {example: 10 W/(m^2 K), draw: 6 to 16 step 1, label: Convection coefficient}
  k: {example: 1 W/(m K), draw: 0.8 to 2 step 0.2, label: Plate conductivity}
  H: {example: 20 mm, draw: 15 to 40 step 5, label: Plate thickness}
constants: [sigma]
symbols:
  Q: {unit: W/m, tex: Q}
  T_bottom: {unit: degC, tex: T_b}
  T_heater: {unit: degC, tex: T_h}
require:
  - 12 K < T_bottom - T_top < 100 K
statement: |
  A long oven has the cross-section of an equilateral triangle, with sides {{ side | named }}. One side is a heater,
  with emissivity {{ eps_heater | named }}. Another is a perfectly insulated wall, with {{ eps_rerad | named }}. The
  third is a horizontal plate, whose bottom face, inside the oven, has {{ eps_bottom | named }}. Each surface is
  opaque, diffuse, grey and uniform in temperature. Conditions are steady, and convection inside the oven is
  negligible.

  Work per metre of the oven's length: each surface's area is then {{ side | symbol }}, a radiation resistance is
  in $\mathrm{m}^{-1}$, and a heat rate is in W/m.
figure: triangular_oven.tikz
parts:
  a:
    ask: >
      {% if judged %}Draw the radiation network for the inside of the oven, and label every node and resistance.{% endif %}
      Find the view
      factor {{ F | symbol }} from one side to another, the surface resistances {{ R_heater | symbol }} of the heater
      and {{ R_bottom | symbol }} of the plate's bottom face, and the space resistance {{ R_space | symbol }} of the
      direct path between any two sides.
    answers: [network, F, R_heater, R_bottom, R_space]
    space: 2.5
    steps:
      network:
        judge: circuit
        label: Radiation network
        space: 5
        why: >
          Each surface has a radiosity node $J$, and a space resistance joins each pair of them. A surface
          resistance joins the heater's and the plate's nodes to their blackbody emissive powers. The insulated wall
          reradiates all that it receives, so its node floats and its emissivity does not matter.
        figure: triangular_oven_network.tikz
      F:
        label: View factor
        why: A flat side cannot see itself, and by symmetry it sees the other two equally. Its view factors sum to 1.
        solve: 2*F = 1
        within: 0 to 1
      R_heater:
        label: Surface resistance of the heater
        tex: R_h
        why: A grey surface's resistance lies between its blackbody emissive power and its radiosity.
        solve: R_heater = (1 - eps_heater)/(eps_heater*side)
        unit: 1/m
      R_bottom:
        label: Surface resistance of the plate
        tex: R_b
        why: The same holds for the plate, with the emissivity of the face that is inside the oven.
        solve: R_bottom = (1 - eps_bottom)/(eps_bottom*side)
        unit: 1/m
      R_space:
        label: Space resistance
        tex: R_s
        why: The three sides have equal areas and view factors, so the three space resistances are equal.
        solve: R_space = 1/(side*F)
        unit: 1/m
  b:
    ask: >
      Find the total radiation resistance {{ R_total | symbol }} between the heater and the plate's bottom face. Write
      an equation for the net rate {{ Q | symbol }} at which the plate gains heat by radiation inside the oven,
      in terms of {{ R_total | symbol }},
      {{ sigma | symbol }} and the absolute temperatures {{ T_heater | symbol }} of the heater and
      {{ T_bottom | symbol }} of the bottom face.
    answers: [R_total, exchange]
    steps:
      R_total:
        label: Total resistance
        tex: 'R_{\mathrm{tot}}'
        why: >
          The direct path is in parallel with the path by way of the insulated wall, which has two space resistances
          in series. Their conductances add, and the result is in series with both surface resistances.
        solve: R_total = R_heater + 1/(1/R_space + 1/(2*R_space)) + R_bottom
        unit: 1/m
      exchange:
        label: Net exchange
        why: The difference between the blackbody emissive powers drives the heat through the total resistance.
        state: Q = sigma*(T_heater^4 - T_bottom^4)/R_total
  c:
    setup: >
      The plate has thickness {{ H | named }} and conductivity {{ k | named }}. Its top face, with
      {{ eps_top | named }}, is at {{ T_top | named }}. That face loses heat by convection to air at
      {{ T_air | named }}, with {{ h | named }}, and by radiation to large surroundings at {{ T_sur | named }}.
    ask: >
      Find the heat rate {{ Q | symbol }} through the plate, the temperature {{ T_bottom | symbol }} of its bottom face
      and the temperature {{ T_heater | symbol }} of the heater.
    answers: [Q, T_bottom, T_heater]
    steps:
      Q:
        label: Heat rate per metre
        tex: Q
        why: All the heat that crosses the plate leaves its top face, by convection and radiation side by side.
        solve: Q = side*(h*(T_top - T_air) + eps_top*sigma*(T_top^4 - T_sur^4))
        unit: W/m
      T_bottom:
        label: Bottom face temperature
        tex: T_b
        why: The same heat is conducted up through the plate.
        solve: Q = k*side*(T_bottom - T_top)/H
        unit: degC
      T_heater:
        label: Heater temperature
        tex: T_h
        why: The same heat again reaches the plate by radiation from the heater. Work in kelvin.
        solve: exchange
        root: positive
        result: (T_bottom^4 + Q*R_total/sigma)^(1/4)
        unit: degC
