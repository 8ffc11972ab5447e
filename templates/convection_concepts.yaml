format: 1
title: Ideas in convection
topics: [boundary layers, free convection, boiling, heat exchangers]
given:
  Pr_water:
    example: 1.76
    draw: [0.85, 0.87, 0.91, 0.95, 1.02, 1.16, 1.34, 1.76, 2.29, 3.15, 4.34, 5.83]
    label: Prandtl number of the water
  Pr_steam: {example: 0.984, draw: 0.95 to 1.6 step 0.01, label: Prandtl number of the steam}
  cp_water: {example: 4200 J/(kg K), tex: 'c_{p,\mathrm{water}}', label: Specific heat of water}
  cp_oil: {example: 1700 J/(kg K), draw: 1700 to 2200 step 50, tex: 'c_{p,\mathrm{oil}}', label: Specific heat of oil}
  hot: {example: oil, draw: [oil, water], hidden: true}
  # Each stream's change of temperature in the plot, as a share of the difference between the inlets.
  oil_change: {example: 0.6, draw: 0.55 to 0.75 step 0.05, hidden: true}
  water_change: {derive: oil_change*cp_oil/cp_water, hidden: true}
  T_hi: {example: 90 degC, draw: 80 to 110 step 5, tex: 'T_{h,i}', label: Hot inlet}
  T_ho: {example: 45 degC, draw: 40 to 65 step 1, tex: 'T_{h,o}', label: Hot outlet}
  T_ci: {example: 20 degC, draw: 10 to 25 step 1, tex: 'T_{c,i}', label: Cold inlet}
  T_co: {example: 50 degC, draw: 40 to 65 step 1, tex: 'T_{c,o}', label: Cold outlet}
symbols:
  x: {between: [0, 1]}
require:
  - abs(ln(ratio)) > 0.06
  - abs(T_co - T_ho) > 4.5 K
  # Equal capacity rates would make the plotted exponentials 0/0.
  - abs((T_hi - T_co) - (T_ho - T_ci)) > 0.5 K
statement: The parts of this problem are independent of one another.
parts:
  a:
    ask: >
      Liquid water ({{ Pr_water | named }}) and steam ({{ Pr_steam | named }}), each at its own temperature and
      pressure, are in laminar flow over two heated plates. Take each velocity boundary layer to be
      $\mathrm{Pr}^{1/3}$ times as thick as its thermal layer. At places where the two velocity layers are equally
      thick, find the thickness of the water's thermal layer divided by that of the steam's, {{ ratio | symbol }}.
      Is the steam's thermal layer the thicker?
    answers: [ratio, steam_thicker]
    space: 2.5
    steps:
      ratio:
        label: Ratio of the thermal thicknesses
        tex: '\delta_{t,w}/\delta_{t,s}'
        why: Each thermal thickness is $\delta/\mathrm{Pr}^{1/3}$, and the common velocity thickness $\delta$ cancels.
        solve: ratio = (Pr_steam/Pr_water)^(1/3)
      steam_thicker:
        label: Is the steam's thermal layer thicker?
        why: The fluid with the lower Prandtl number spreads heat farther, for the same spread of momentum.
        decide: ratio < 1
  b:
    ask: >
      Air fills the gap between two wide horizontal plates, and the upper plate is the hotter. Explain why the
      Nusselt number, based on the gap, is 1.
    steps:
      enclosure:
        judge: explanation
        label: Explanation
        space: 4.5
        why: >
          The warm, light air already lies above the cool, dense air. That layering is stable, so buoyancy starts no
          motion and heat crosses the gap $L$ by conduction alone. Then $h\,\Delta T = k\,\Delta T/L$, so
          $\mathrm{Nu} = hL/k = 1$.
  c:
    ask: >
      A surface heats a pool of saturated liquid. Put these regimes in order of the surface's excess temperature
      over saturation, from the lowest to the highest.
    space: 0
    steps:
      regimes:
        label: Regimes, lowest excess temperature first
        why: >
          At first free convection carries heat to the pool's surface, where liquid evaporates. Bubbles then form on
          the heater. Past the peak flux, patches of vapour form and collapse; then a lasting film covers the
          heater; and at the highest temperatures most of the heat crosses that film by radiation.
        order:
          evaporation: Evaporation without boiling
          nucleate: Nucleate boiling
          unstable: Unstable film boiling
          stable: Stable film boiling, with little radiation
          radiation: Film boiling dominated by radiation
  d:
    ask: >
      Water and oil pass through an insulated heat exchanger at equal mass flow rates. Their specific heats are
      {{ cp_water | named }} and {{ cp_oil | named }}. The plot shows the two streams' temperatures, to scale. Which
      is the hot fluid?
    space: 1
    figure:
      - when: hot = "oil"
        plot:
          x: {label: Position, numbers: false}
          y: {label: $T$, numbers: false}
          curves:
            - y: 1 - oil_change*(1 - water_change)*(1 - ((1 - oil_change)/(1 - water_change))^x)/(oil_change - water_change)
              from: 0
              to: 1
              label: hot
              arrow: forward
            - y: water_change - water_change*(1 - water_change)*(1 - ((1 - oil_change)/(1 - water_change))^x)/(oil_change - water_change)
              from: 0
              to: 1
              label: cold
              arrow: backward
      - when: hot = "water"
        plot:
          x: {label: Position, numbers: false}
          y: {label: $T$, numbers: false}
          curves:
            - y: 1 - water_change*(1 - oil_change)*(1 - ((1 - water_change)/(1 - oil_change))^x)/(water_change - oil_change)
              from: 0
              to: 1
              label: hot
              arrow: forward
            - y: oil_change - oil_change*(1 - oil_change)*(1 - ((1 - water_change)/(1 - oil_change))^x)/(water_change - oil_change)
              from: 0
              to: 1
              label: cold
              arrow: backward
    steps:
      hot_fluid:
        label: The hot fluid
        why: >
          Both streams have the same $\dot{m}\,c_p\,\Delta T$. The flows are equal, so the oil, with the smaller
          specific heat, changes temperature more. In the plot that is the
          {% if hot == "oil" %}hot{% else %}cold{% endif %} stream.
        options: {oil: The oil, water: The water, unknown: The plot cannot tell us}
        answer: {oil: hot = "oil", water: hot = "water"}
  e:
    ask: >
      In a double-pipe heat exchanger, the hot stream enters at {{ T_hi | named }} and leaves at {{ T_ho | named }}.
      The cold stream enters at {{ T_ci | named }} and leaves at {{ T_co | named }}. Must the exchanger be in
      counterflow?
      {% if judged %}Sketch both temperatures along an exchanger that could do this, with the directions of flow.{% endif %}
    answers: [must_be_counterflow, profiles]
    space: 0
    steps:
      must_be_counterflow:
        label: Must it be counterflow?
        why: >
          In parallel flow the two outlets are side by side, so the cold stream cannot leave warmer than the hot
          one. Only a cold outlet above the hot outlet rules it out.
        decide: T_co > T_ho
      profiles:
        judge: sketch
        label: Temperature profiles
        space: 6.5
        why: >
          {% if T_co > T_ho %}Only counterflow will do.{% else %}Counterflow is drawn here; parallel flow, with both
          inlets at one end and the curves closing in on each other, is equally right.{% endif %} The hot stream
          stays above the cold one all along.
        figure:
          plot:
            x: {label: Position, numbers: false}
            y: {label: $T$, unit: degC, marks: [T_hi, T_ho, T_ci, T_co]}
            curves:
              - y: T_hi - (T_hi - T_ho)*(1 - ((T_ho - T_ci)/(T_hi - T_co))^x)/(1 - (T_ho - T_ci)/(T_hi - T_co))
                from: 0
                to: 1
                label: hot
                arrow: forward
              - y: T_co - (T_co - T_ci)*(1 - ((T_ho - T_ci)/(T_hi - T_co))^x)/(1 - (T_ho - T_ci)/(T_hi - T_co))
                from: 0
                to: 1
                label: cold
                arrow: backward
