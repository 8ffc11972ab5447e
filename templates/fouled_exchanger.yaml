format: 1
title: Test of an old oil cooler
topics: [heat exchangers, log-mean difference, fouling, phase change]
tables: {engine_oil: 340 to 380, water: 290 to 320, r134a: 240 to 285}
given:
  m_h: {example: 0.1 kg/s, draw: 0.08 to 0.3 step 0.01, tex: '\dot{m}_h', label: Oil flow}
  m_c: {example: 0.2 kg/s, draw: 0.15 to 0.6 step 0.01, tex: '\dot{m}_c', label: Water flow}
  T_hi: {example: 110 degC, draw: 100 to 130 step 1, tex: 'T_{h,i}', label: Oil inlet temperature}
  T_ho: {example: 64 degC, draw: 45 to 65 step 1, tex: 'T_{h,o}', label: Oil outlet temperature}
  T_ci: {example: 25 degC, draw: 12 to 28 step 1, tex: 'T_{c,i}', label: Water inlet temperature}
  T_oil: {example: 360 K, derive: (T_hi + T_ho)/2, round: 10, tex: '\bar{T}_h', label: Mean oil temperature}
  T_water:
    example: 305 K
    derive: T_ci + m_h/m_c*(T_hi - T_ho)/4
    round: 5
    tex: '\bar{T}_c'
    label: Mean water temperature
  U_design: {example: 40 W/(m^2 K), draw: 40 to 120 step 5, label: Coefficient when clean}
  # The area is sized so that the test shows roughly this share of the clean coefficient.
  share: {example: 0.9, draw: 0.45 to 0.75 step 0.01, hidden: true}
  A:
    example: 5 m^2
    derive: m_h*engine_oil.cp(T_oil)*(T_hi - T_ho)/(share*U_design*((T_hi + T_ho)/2 - T_water))
    round: 0.1
    label: Surface area
  limit: {example: 95 %, draw: 55 to 75 step 5, tex: f, label: Share of the clean coefficient that is acceptable}
  T_sat: {example: 247 K, draw: 242 to 283 step 1, label: Saturation temperature}
symbols:
  s: {unit: 1, between: [0, 1]}
require:
  - 290 K <= T_water <= 315 K
  - 8 K < T_co - T_ci < 25 K
  - T_ho - T_co > 5 K
  # The arithmetic mean must not pass for the log mean.
  - (dT_1 + dT_2)/2 > 1.03*lmtd
statement: |
  A counterflow exchanger of area {{ A | named }} cools engine oil with water. When new and clean, it had an overall
  coefficient {{ U_design | named }}. After years of service it is tested at its design flows. Oil, at
  {{ m_h | named }}, enters at {{ T_hi | named }} and leaves at {{ T_ho | named }}. Water, at {{ m_c | named }},
  enters at {{ T_ci | named }}. No heat is lost to the surroundings. Take the oil's properties at
  {{ T_oil | named }} and the water's at {{ T_water | named }}.
figure: fouled_exchanger.tikz
parts:
  a:
    ask: >
      Sketch the temperatures of both streams along the exchanger, with the oil's inlet on the left. Show the
      direction of each flow, and label the four end temperatures.
    steps:
      sketch:
        judge: sketch
        label: Temperature profiles
        why: >
          The streams run in opposite directions, so the water leaves at the end where the oil enters. The oil has
          the smaller capacity rate and changes the more. Both curves are steepest where they are farthest apart.
        figure:
          plot:
            x: {label: fraction of the length, from: 0, to: 1}
            y: {label: $T$, unit: degC, marks: [T_hi, T_ho, T_co, T_ci]}
            curves:
              - y: T_hi - (T_hi - T_ho)*(1 - (dT_2/dT_1)^s)/(1 - dT_2/dT_1)
                over: s
                from: 0
                to: 1
                label: oil
                arrow: forward
              - y: T_co - (T_co - T_ci)*(1 - (dT_2/dT_1)^s)/(1 - dT_2/dT_1)
                over: s
                from: 0
                to: 1
                label: water
                arrow: backward
  b:
    ask: >
      Find the heat rate $Q$, the water's outlet temperature {{ T_co | symbol }} and the overall coefficient $U$ in
      the test. The plant classes a cooler as fouled once $U$ is below a share {{ limit | named }} of its clean
      value. Is this one classed as fouled?
    answers: [Q, T_co, U, fouled]
    space: 6
    steps:
      cp_h: {label: Specific heat of the oil, tex: 'c_{p,h}', lookup: engine_oil.cp, at: T_oil}
      cp_c: {label: Specific heat of the water, tex: 'c_{p,c}', lookup: water.cp, at: T_water}
      Q:
        label: Heat rate
        why: Both of the oil's temperatures are known, so its energy balance gives the heat rate.
        solve: Q = m_h*cp_h*(T_hi - T_ho)
        unit: kW
      T_co:
        label: Water outlet temperature
        tex: 'T_{c,o}'
        why: The water takes up what the oil gives off.
        solve: Q = m_c*cp_c*(T_co - T_ci)
        unit: degC
      dT_1:
        label: Difference at the oil's inlet
        why: In counterflow the entering oil faces the leaving water.
        solve: dT_1 = T_hi - T_co
        unit: K
        difference: true
      dT_2:
        label: Difference at the oil's outlet
        why: The leaving oil faces the entering water.
        solve: dT_2 = T_ho - T_ci
        unit: K
        difference: true
      lmtd:
        label: Mean temperature difference
        tex: '\Delta T_{\mathrm{lm}}'
        why: The difference decays exponentially along the exchanger, so its mean is the logarithmic one.
        relation: lmtd.log_mean
        unit: K
        difference: true
      U:
        label: Overall coefficient in the test
        why: The rate equation for the whole exchanger.
        solve: Q = U*A*lmtd
        unit: W/(m^2 K)
      fouled:
        label: Classed as fouled?
        why: Compare the coefficient in the test with the least that the plant accepts.
        decide: U < limit*U_design
  c:
    ask: >
      Deposits account for the whole change in the overall coefficient since the cooler was new. Find their
      resistance {{ R_f | symbol }} per unit area, for both sides together.
    space: 3
    steps:
      R_f:
        label: Fouling resistance
        tex: "R''_f"
        why: The flows are as designed, so the deposit is the only resistance added to those of the clean cooler.
        solve: 1/U = 1/U_design + R_f
        unit: m^2 K/W
  d:
    setup: >
      In another design, refrigerant R-134a takes the place of the water. It enters as saturated liquid at
      {{ T_sat | named }}, evaporates at constant pressure and leaves as saturated vapour. The oil's flow and its inlet
      and outlet temperatures are as before.
    ask: Sketch the temperatures of both streams along this exchanger, with the oil's inlet on the left.
    steps:
      sketch_refrigerant:
        judge: sketch
        label: Temperature profiles
        why: >
          A pure fluid that evaporates at constant pressure stays at its saturation temperature, so its direction of
          flow does not matter. The oil decays exponentially towards that level.
        figure:
          plot:
            x: {label: fraction of the length, from: 0, to: 1}
            y: {label: $T$, unit: degC, marks: [T_hi, T_ho, T_sat]}
            curves:
              - y: T_sat + (T_hi - T_sat)*((T_ho - T_sat)/(T_hi - T_sat))^s
                over: s
                from: 0
                to: 1
                label: oil
                arrow: forward
              - {points: [[0, T_sat], [1, T_sat]], label: refrigerant}
  e:
    ask: Find the mass flow rate of refrigerant that is needed.
    space: 2.5
    steps:
      h_fg: {label: Latent heat, tex: 'h_{fg}', lookup: r134a.h_fg, at: T_sat}
      m_refrigerant:
        label: Refrigerant flow
        tex: '\dot{m}_r'
        why: The oil gives off the same heat as before, and all of it goes into evaporation.
        solve: Q = m_refrigerant*h_fg
        unit: kg/s
