format: 1
title: Chip cooled by arrays of wires
topics: [fins, fin arrays, thermal circuits]
given:
  W: {example: 100 um, draw: 80 to 200 step 10, label: Side of the chip}
  N: {example: 100, draw: [64, 81, 100, 121, 144, 169, 196], label: Pins on each sheet}
  D: {example: 5 um, draw: 3 to 8 step 0.5, label: Pin diameter}
  L: {example: 50 um, draw: 40 to 90 step 5, label: Pin length}
  d_sheet: {example: 100 nm, draw: 100 to 500 step 25, tex: d, label: Sheet thickness}
  k: {example: 490 W/(m K), draw: 350 to 490 step 10, label: Conductivity of sheets and pins}
  h: {example: 100 kW/(m^2 K), draw: 50 to 150 step 5, label: Convection coefficient}
  T_inf: {example: 20 degC, draw: 15 to 35 step 1, label: Coolant temperature}
  T_max: {example: 85 degC, draw: 70 to 95 step 5, tex: 'T_{\max}', label: Highest chip temperature}
require:
  # The pins leave room for the coolant, yet cover enough of the sheet to matter.
  - 1.8 < W/(sqrt(N)*D) < 3.2
  - 0.6 < eta_f < 0.92
  - eta_t > 1.011*eta_f
statement: |
  A very thin square chip, of side {{ W | named }}, lies between two silicon carbide sheets of the same size, each
  of thickness {{ d_sheet | named }}. Each sheet carries {{ N | named }} cylindrical pins of diameter {{ D | named }}
  and length {{ L | named }}. Sheets and pins have conductivity {{ k | named }}. A coolant at {{ T_inf | named }}
  flows over both sides, with a coefficient {{ h | named }} on the pins and on the bare sheet between them. The chip is
  at a uniform temperature, which may not exceed {{ T_max | named }}. Neglect contact resistance and losses from the
  edges.
figure: nanowire_heat_sink.tikz
parts:
  a:
    ask: >
      Draw the thermal circuit from the chip to the coolant on both sides, with each array of pins and its bare sheet
      as one element. Label the resistances, the heat flows and the temperatures.
    steps:
      circuit:
        judge: circuit
        label: Thermal circuit
        why: >
          The chip's power divides equally between two like paths. In each, conduction through the sheet is in series
          with convection from the finned surface.
        figure: nanowire_heat_sink_circuit.tikz
  b:
    ask: >
      For one side, find the sheet's conduction resistance {{ R_cond | symbol }} and the resistance
      {{ R_t | symbol }} of the finned surface, pins and bare sheet together. Then find the greatest power $Q$ that
      the chip may dissipate.
    answers: [R_cond, R_t, Q]
    space: 8
    steps:
      R_cond:
        label: Resistance of one sheet
        why: The sheet is a plane wall with the chip's area.
        solve: R_cond = d_sheet/(k*W^2)
        unit: K/W
      L_c:
        label: Corrected length
        why: A slightly longer pin with an insulated tip stands in for one whose tip convects.
        solve: L_c = L + D/4
        unit: um
      A_f:
        label: Surface area of one pin
        why: With the corrected length, this counts the tip as well as the side.
        solve: A_f = pi*D*L_c
        unit: m^2
      A_b:
        label: Bare area of one sheet
        why: Each pin covers a circle of the sheet.
        solve: A_b = W^2 - N*pi*D^2/4
        unit: m^2
      A_t:
        label: Total wetted area, one side
        why: The coolant wets all the pins and the bare sheet.
        solve: A_t = N*A_f + A_b
        unit: m^2
      m:
        label: Fin parameter
        why: For a round pin, the perimeter over the cross-section is $4/D$.
        solve: m = sqrt(4*h/(k*D))
        unit: 1/m
      eta_f:
        label: Efficiency of one pin
        why: A pin cools towards its tip, so it gives off less than if it were all at the base temperature.
        relation: fin_efficiency.cylindrical_pin
        within: 0 to 1
      eta_t:
        label: Overall surface efficiency
        why: Only the pins' share of the area falls short of the base temperature.
        relation: fin_efficiency.overall
        within: 0 to 1
      R_t:
        label: Resistance of one finned surface
        why: The surface acts as a plain one of area $\eta_t A_t$.
        solve: R_t = 1/(eta_t*h*A_t)
        unit: K/W
      Q:
        label: Greatest power of the chip
        why: With the chip at its limit, the two faces carry equal heat flows.
        solve: Q = 2*(T_max - T_inf)/(R_cond + R_t)
        unit: W
