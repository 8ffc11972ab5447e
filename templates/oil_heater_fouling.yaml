format: 1
title: Fouling of a water heater
topics: [heat exchangers, log-mean difference, fouling]
given:
  T_ci: {example: 20 degC, draw: 10 to 25 step 1, tex: 'T_{c,i}', label: Water inlet temperature}
  T_co: {example: 80 degC, draw: 65 to 90 step 1, tex: 'T_{c,o}', label: Water outlet temperature}
  T_hi: {example: 160 degC, draw: 130 to 180 step 5, tex: 'T_{h,i}', label: Oil inlet temperature}
  T_ho: {example: 140 degC, draw: 100 to 150 step 2, tex: 'T_{h,o}', label: Oil outlet temperature}
  D: {example: 20 mm, draw: [15, 16, 18, 20, 22, 25], label: Tube diameter}
  U: {example: 500 W/(m^2 K), draw: 300 to 600 step 10, label: Overall coefficient when clean}
  Q: {example: 3000 W, draw: 2000 to 8000 step 100, label: Heat rate when clean}
  T_co_fouled:
    example: 65 degC
    draw: 45 to 72 step 1
    tex: "T'_{c,o}"
    label: Water outlet temperature when fouled
require:
  - 15 K < T_hi - T_ho < 50 K
  - T_ho - T_co > 20 K
  # Fouling costs enough of the duty for its resistance to be found from rounded values.
  - 0.55 < (T_co_fouled - T_ci)/(T_co - T_ci) < 0.8
statement: |
  Hot oil heats water in a counterflow double-pipe exchanger. The water flows in the thin-walled inner tube, of
  diameter {{ D | named }}, and is warmed from {{ T_ci | named }} to {{ T_co | named }}. The oil, in the annulus, cools
  from {{ T_hi | named }} to {{ T_ho | named }}. While the exchanger is clean, the heat rate is {{ Q | named }} and the
  overall coefficient is {{ U | named }}. Specific heats are constant, and no heat is lost to the surroundings.
figure: oil_heater_fouling.tikz
parts:
  a:
    ask: Find the log-mean temperature difference, and the length $L$ of the tube.
    answers: [lmtd, L]
    space: 4
    steps:
      lmtd:
        label: Log-mean difference
        tex: '\Delta T_{\mathrm{lm}}'
        why: In counterflow, each stream's inlet faces the other's outlet.
        relation: lmtd.log_mean
        with: {dT_1: T_hi - T_co, dT_2: T_ho - T_ci}
        unit: K
        difference: true
      L:
        label: Tube length
        why: The rate equation, with the tube's surface $\pi D L$ as the area.
        solve: Q = U*pi*D*L*lmtd
        unit: m
  b:
    ask: >
      After three years, with the same flow rates and inlet temperatures, the water leaves at only
      {{ T_co_fouled | named }}. Find the new heat rate, the oil's new outlet temperature, the new overall coefficient,
      and the fouling resistance per unit area that accounts for the change.
    answers: [Q_fouled, T_ho_fouled, U_fouled, R_f]
    space: 7
    steps:
      Q_fouled:
        label: Heat rate, fouled
        tex: "Q'"
        why: The water's capacity rate is unchanged, so the heat rate is in proportion to its rise in temperature.
        solve: Q_fouled/Q = (T_co_fouled - T_ci)/(T_co - T_ci)
        unit: W
      T_ho_fouled:
        label: Oil outlet temperature, fouled
        tex: "T'_{h,o}"
        why: The oil's capacity rate is unchanged too, so its fall in temperature shrinks in the same proportion.
        solve: (T_hi - T_ho_fouled)/(T_hi - T_ho) = Q_fouled/Q
        unit: degC
      lmtd_fouled:
        label: Log-mean difference, fouled
        tex: "\\Delta T'_{\\mathrm{lm}}"
        why: Both outlet temperatures have moved, so both end differences are new.
        relation: lmtd.log_mean
        with: {dT_1: T_hi - T_co_fouled, dT_2: T_ho_fouled - T_ci}
        unit: K
        difference: true
      U_fouled:
        label: Overall coefficient, fouled
        tex: "U'"
        why: The rate equation again, for the same tube.
        solve: Q_fouled = U_fouled*pi*D*L*lmtd_fouled
        unit: W/(m^2 K)
      R_f:
        label: Fouling resistance
        tex: "R''_f"
        why: The deposit is a resistance in series with those of the clean exchanger.
        solve: 1/U_fouled = 1/U + R_f
        unit: m^2 K/W
