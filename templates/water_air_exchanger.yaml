format: 1
title: Heating air with hot water
topics: [heat exchangers, effectiveness]
data: [effectiveness]
given:
  T_hi: {example: 75 degC, draw: 65 to 95 step 1, tex: 'T_{h,i}', label: Water inlet temperature}
  T_ci: {example: 25 degC, draw: 5 to 25 step 1, tex: 'T_{c,i}', label: Air inlet temperature}
  C_c: {example: 3000 W/K, draw: 24 to 70 step 2, label: Capacity rate of the air}
  Cr_rough: {example: 0.5, draw: 0.25 to 0.75 step 0.05, hidden: true}
  eps_rough: {example: 0.8, draw: 0.5 to 0.82 step 0.02, hidden: true}
  C_h: {example: 6000 W/K, derive: C_c/Cr_rough, round: 5, label: Capacity rate of the water}
  T_ho:
    example: 55 degC
    derive: T_hi - eps_rough*C_c/C_h*(T_hi - T_ci)
    round: 1
    tex: 'T_{h,o}'
    label: Water outlet temperature
  D: {example: 25 mm, draw: [15, 18, 20, 22, 25], label: Tube diameter}
  h_i: {example: 200 W/(m^2 K), draw: 300 to 900 step 50, label: Water-side coefficient}
  h_o: {example: 50 W/(m^2 K), draw: 50 to 120 step 5, label: Air-side coefficient}
require:
  # The worked example, with its 2 km of tube, is solved with a warning.
  - L < 30 m
  # Beyond this the chart is too flat to read.
  - NTU < 2.6
statement: |
  Hot water flows through a thin-walled tube of diameter {{ D | named }}, and heats air that flows in the annulus
  around it. The water enters at {{ T_hi | named }} and must leave at {{ T_ho | named }}; the air enters at
  {{ T_ci | named }}. The capacity rates, $\dot{m}c_p$, are {{ C_h | named }} for the water and {{ C_c | named }} for
  the air. The tube is clean, and no heat is lost to the surroundings.
figure: water_air_exchanger.tikz
parts:
  a:
    ask: >
      Find the heat rate {{ Q | symbol }} and the air's outlet temperature {{ T_co | symbol }}. Do these
      temperatures rule out parallel flow, so that the streams must be in counterflow?
    answers: [Q, T_co, must_be_counterflow]
    steps:
      Q:
        label: Heat rate
        why: Both of the water's temperatures are known, so start with its energy balance.
        solve: Q = C_h*(T_hi - T_ho)
        unit: kW
      T_co:
        label: Air outlet temperature
        tex: 'T_{c,o}'
        why: The air gains all the heat that the water loses.
        solve: Q = C_c*(T_co - T_ci)
        unit: degC
      must_be_counterflow:
        label: Must it be counterflow?
        why: >
          In parallel flow the streams leave side by side, so the air cannot leave warmer than the water. Only an
          air outlet above the water outlet rules it out.
        decide: T_co > T_ho
  b:
    ask: Find the exchanger's effectiveness {{ eps | symbol }}.
    steps:
      C_min:
        label: Smaller capacity rate
        tex: 'C_{\min}'
        why: The stream with the smaller capacity rate changes temperature the more, and so limits the heat rate.
        solve: C_min = min(C_h, C_c)
        unit: W/K
      Q_max:
        label: Greatest possible heat rate
        tex: 'Q_{\max}'
        why: At best, that stream would reach the other's inlet temperature.
        solve: Q_max = C_min*(T_hi - T_ci)
        unit: kW
      eps:
        label: Effectiveness
        why: The effectiveness is the heat rate as a fraction of the greatest possible.
        solve: eps = Q/Q_max
        within: 0 to 1
  c:
    setup: >
      Whether or not it has to be, the exchanger is built for counterflow. The convection coefficients are
      {{ h_i | named }} inside the tube and {{ h_o | named }} outside it.
    ask: >
      Find the ratio of capacity rates {{ Cr | symbol }}, the overall coefficient {{ U | symbol }} and the number of
      transfer units, {{ NTU | symbol }}. Hence find the area {{ A | symbol }} and the length {{ L | symbol }} of tube needed.
    answers: [Cr, U, NTU, A, L]
    steps:
      Cr:
        label: Ratio of capacity rates
        tex: C_r
        why: The ratio is the smaller capacity rate over the larger.
        solve: Cr = C_min/max(C_h, C_c)
        within: 0 to 1
      U:
        label: Overall coefficient
        why: A thin wall has no resistance and the same area on both sides, which leaves two films in series.
        solve: 1/U = 1/h_i + 1/h_o
        unit: W/(m^2 K)
      NTU:
        label: Number of transfer units
        why: Use the counterflow relation, or read its chart.
        relation: effectiveness.counterflow_ntu
      A:
        label: Heat transfer area
        why: The number of transfer units is defined on the smaller capacity rate.
        solve: NTU = U*A/C_min
        unit: m^2
      L:
        label: Tube length
        why: The area is that of the tube's wall.
        solve: A = pi*D*L
        unit: m
