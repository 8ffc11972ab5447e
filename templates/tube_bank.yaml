format: 1
title: Heat recovery in a bank of tubes
topics: [internal convection, tube banks, heat exchangers, effectiveness-NTU]
tables: {air: 300 to 900, water: 290 to 345}
data: [external_flow]
given:
  N: {example: 100, draw: [49, 64, 81, 100, 121, 144, 169], label: Number of tubes}
  N_L: {example: 10, derive: sqrt(N), round: 1, label: Number of rows}
  D: {example: 15 mm, draw: [12, 14, 15, 16, 18, 20], label: Tube diameter}
  S_T: {example: 50 mm, draw: 32 to 50 step 2, label: Pitch}
  t_wall: {example: 10 mm, draw: 3 to 6 step 0.5, label: Thickness of the steel wall}
  k_wall: {example: 15 W/(m K), draw: [14, 15, 16, 17], label: Conductivity of the steel}
  L: {example: 4 m, draw: 2 to 5 step 0.25, label: Tube length}
  m_tube:
    example: 0.075 kg/s
    draw: 0.075 to 0.2 step 0.005
    tex: '\dot{m}_{\mathrm{tube}}'
    label: Water flow in each tube
  T_ci: {example: 300 K, draw: 285 to 320 step 5, tex: 'T_{c,i}', label: Water inlet temperature}
  T_hi: {example: 800 K, draw: 600 to 900 step 10, tex: 'T_{h,i}', label: Gas inlet temperature}
  v: {example: 15 m/s, draw: 6 to 16 step 0.5, label: Gas velocity ahead of the bank}
  m_gas:
    example: 2.25 kg/s
    derive: air.rho(T_hi)*v*N_L*S_T*L
    tex: '\dot{m}_{\mathrm{gas}}'
    label: Gas flow
  # The stated means come from a rough estimate of the heat rate, and are rounded so as not to give it away.
  Re_rough:
    derive: air.rho(T_hi - 50 K)*v*S_T/(S_T - D)*D/air.mu(T_hi - 50 K)
    hidden: true
  NTU_rough:
    derive: 0.24*Re_rough^0.63*air.k(T_hi - 50 K)*N*pi*L/(m_gas*air.cp(T_hi - 50 K))
    hidden: true
  T_water:
    example: 325 K
    derive: T_ci + (T_hi - T_ci)*(1 - exp(-NTU_rough))*m_gas/(8*N*m_tube)
    round: 5
    tex: '\bar{T}_c'
    label: Mean water temperature
  T_gas:
    example: 600 K
    derive: T_ci + (T_hi - T_ci)*(1 + exp(-NTU_rough))/2
    round: 25
    tex: '\bar{T}_h'
    label: Mean gas temperature
  T_wall:
    example: 470 K
    derive: T_water + 0.05*(T_gas - T_water)
    round: 5
    tex: T_s
    label: Tube surface temperature
symbols:
  s: {unit: 1, between: [0, 1]}
require:
  - N_L^2 = N
  # The thick tubes must fit the same pitch.
  - D + 2*t_wall <= 0.75*S_T
  # The gas side controls, but the water side still counts.
  - U < 0.975*h_o
  - Cr < 0.4
  - T_co - T_ci > 8 K
  - T_co < 360 K
  - abs(T_water - (T_ci + T_co)/2) < 25 K
  - abs(T_gas - (T_hi + T_ho)/2) < 100 K
statement: |
  Flue gas, with the properties of air at 1 atm, heats water in a bank of {{ N | named }} bare tubes. The tubes
  are aligned in {{ N_L | named }} rows on a square pitch of {{ S_T | named }}. Each has diameter {{ D | named }},
  length {{ L | named }} and a wall so thin that its resistance is negligible.

  The water enters at {{ T_ci | named }} and passes once through the bank, at {{ m_tube | named }} in each tube. The
  gas enters at {{ T_hi | named }} and flows across the tubes, at {{ m_gas | named }} in all. Neglect radiation,
  fouling and losses to the surroundings. Throughout, take the water's properties at {{ T_water | named }} and the
  gas's at {{ T_gas | named }}.
figure: tube_bank.tikz
parts:
  a:
    ask: >
      Sketch the mean temperature of each stream along its own path, from inlet to outlet. Label each curve with
      that stream's total mass flow rate, in symbols.
    steps:
      sketch:
        judge: sketch
        label: Temperature profiles
        why: >
          The gas cools, fastest where it is hottest. The water in all the tubes together has the larger
          capacity rate, so it warms only a little, and stays below the gas.
        figure:
          plot:
            x: {label: fraction of the path, from: 0, to: 1}
            y: {label: $T$, unit: K, marks: [T_hi, T_ho, T_co, T_ci]}
            curves:
              - y: T_ci + (T_hi - T_ci)*((T_ho - T_ci)/(T_hi - T_ci))^s
                over: s
                from: 0
                to: 1
                label: gas, $\dot{m}_{\mathrm{gas}}$
                arrow: forward
              - points: [[0, T_ci], [1, T_co]]
                label: water, $N\dot{m}_{\mathrm{tube}}$
                arrow: forward
  b:
    ask: >
      Find the convection coefficients $h_i$ inside the tubes and $h_o$ outside them, and the overall coefficient
      $U$. Take the flow in the tubes as fully developed, the gas's velocity just ahead of the bank as
      {{ v | named }}, and the tubes' surface temperature as {{ T_wall | named }}.
    answers: [h_i, h_o, U]
    space: 19
    steps:
      mu_w: {label: Water viscosity, lookup: water.mu, at: T_water}
      k_w: {label: Water conductivity, lookup: water.k, at: T_water}
      Pr_w: {label: Water Prandtl number, lookup: water.Pr, at: T_water}
      Re_i:
        label: Reynolds number inside
        why: The flow in one tube sets the Reynolds number.
        solve: Re_i = 4*m_tube/(pi*D*mu_w)
      correlation:
        label: Correlation inside
        why: The flow is inside a tube, and turbulent.
        options:
          dittus_boelter: Dittus–Boelter
          laminar: Laminar, fully developed
          churchill_bernstein: Churchill–Bernstein
          zukauskas: Zukauskas
        answer: {dittus_boelter: Re_i > 2300, laminar: Re_i <= 2300}
      exponent:
        label: Power of Pr in the correlation that you chose
        why: In Dittus–Boelter it is 0.4 for a fluid that is being heated, as the water is.
        options: {none: $0$ (it has no Pr), cooling: $0.3$, third: $1/3$, bank: $0.36$, heating: $0.4$}
        answer: heating
      Nu_i:
        label: Nusselt number inside
        why: The tubes are long, so the fully developed value holds along nearly all of them.
        relation: internal_flow.dittus_boelter_heating
        with: {Re: Re_i, Pr: Pr_w}
        needs: [correlation, exponent]
      h_i:
        label: Coefficient inside
        why: The Nusselt number is based on the diameter and the water's conductivity.
        solve: Nu_i = h_i*D/k_w
        unit: W/(m^2 K)
      rho_g: {label: Gas density, lookup: air.rho, at: T_gas}
      mu_g: {label: Gas viscosity, lookup: air.mu, at: T_gas}
      k_g: {label: Gas conductivity, lookup: air.k, at: T_gas}
      Pr_g: {label: Gas Prandtl number, lookup: air.Pr, at: T_gas}
      Pr_s: {label: Gas Prandtl number at the surface, lookup: air.Pr, at: T_wall}
      V_max:
        label: Greatest gas velocity
        tex: 'V_{\max}'
        why: The gas that approaches one pitch must pass through the gap between two tubes.
        solve: V_max*(S_T - D) = v*S_T
        unit: m/s
      Re_o:
        label: Reynolds number outside
        why: For a bank, the Reynolds number is based on the greatest velocity.
        solve: Re_o = rho_g*V_max*D/mu_g
      C:
        label: Constant outside
        why: The bank is aligned, and the Reynolds number picks the row of the table.
        lookup: bank_aligned.C
        at: Re_o
      m: {label: Exponent of Re outside, lookup: bank_aligned.m, at: Re_o}
      C2:
        label: Row factor
        why: The first rows meet a calmer stream, which lowers the mean for a shallow bank.
        lookup: bank_rows.aligned
        at: N_L
      Nu_o:
        label: Nusselt number outside
        why: The last factor allows for the change in properties between the gas and the surface.
        relation: tube_banks.aligned
        with: {Re: Re_o, Pr: Pr_g}
      h_o:
        label: Coefficient outside
        why: Here the conductivity is that of the gas.
        solve: Nu_o = h_o*D/k_g
        unit: W/(m^2 K)
      U:
        label: Overall coefficient
        why: The two convection resistances are in series, and a thin wall gives them the same area.
        solve: 1/U = 1/h_i + 1/h_o
        unit: W/(m^2 K)
  c:
    ask: >
      No fins or baffles divide the gas as it crosses the bank. Use the effectiveness–NTU method to find the heat
      rate $Q$, and the outlet temperatures {{ T_ho | symbol }} of the gas and
      {{ T_co | symbol }} of the water.
    answers: [Q, T_ho, T_co]
    space: 8
    steps:
      cp_w: {label: Water specific heat, tex: 'c_{p,w}', lookup: water.cp, at: T_water}
      cp_g: {label: Gas specific heat, tex: 'c_{p,g}', lookup: air.cp, at: T_gas}
      C_c:
        label: Capacity rate of the water
        why: The tubes are in parallel, so their flows add.
        solve: C_c = N*m_tube*cp_w
        unit: W/K
      C_h:
        label: Capacity rate of the gas
        why: The stated gas flow is already the total.
        solve: C_h = m_gas*cp_g
        unit: W/K
      C_min:
        label: Smaller capacity rate
        tex: 'C_{\min}'
        why: The stream with the smaller capacity rate changes temperature the more, and limits the heat rate.
        solve: C_min = min(C_c, C_h)
        unit: W/K
      A:
        label: Surface area
        why: All the tubes take part.
        solve: A = N*pi*D*L
        unit: m^2
      NTU:
        label: Number of transfer units
        why: It measures the exchanger's size against the smaller capacity rate.
        solve: NTU = U*A/C_min
      Cr:
        label: Capacity ratio
        tex: C_r
        why: The smaller capacity rate over the larger.
        solve: Cr = C_min/max(C_c, C_h)
        within: 0 to 1
      arrangement:
        label: Effectiveness relation
        why: >
          The streams cross. The tubes keep the water unmixed, while nothing divides the gas, which is the stream
          with the smaller capacity rate.
        options:
          parallel: Parallel flow
          counter: Counterflow
          min_mixed: Cross flow, $C_{\min}$ mixed
          max_mixed: Cross flow, $C_{\max}$ mixed
        answer: {min_mixed: C_h <= C_c, max_mixed: C_h > C_c}
      eps:
        label: Effectiveness
        why: The relation for that arrangement gives the share of the greatest heat rate that is achieved.
        relation: effectiveness.cross_cmin_mixed
        within: 0 to 1
        needs: [arrangement]
      Q_max:
        label: Greatest possible heat rate
        tex: 'Q_{\max}'
        why: At best, the stream with the smaller capacity rate would reach the other's inlet temperature.
        solve: Q_max = C_min*(T_hi - T_ci)
        unit: kW
      Q:
        label: Heat rate
        why: This is what the effectiveness means.
        solve: eps = Q/Q_max
        unit: kW
      T_ho:
        label: Gas outlet temperature
        tex: 'T_{h,o}'
        why: An energy balance on the gas.
        solve: Q = C_h*(T_hi - T_ho)
        unit: K
      T_co:
        label: Water outlet temperature
        tex: 'T_{c,o}'
        why: An energy balance on the water.
        solve: Q = C_c*(T_co - T_ci)
        unit: K
  d:
    ask: >
      The tubes are replaced by stainless-steel ones of the same bore $D$, with walls of thickness
      {{ t_wall | named }} and conductivity {{ k_wall | named }}. Take the coefficients $h_i$ inside and $h_o$ outside
      as unchanged. Find the wall's resistance {{ R_wall | symbol }} and the new overall coefficient
      {{ U_thick | symbol }}, both based on unit area of the tubes' inner surface.
    answers: [R_wall, U_thick]
    space: 4
    steps:
      D_o:
        label: Outer diameter
        why: The wall lies on both sides of the bore.
        solve: D_o = D + 2*t_wall
        unit: mm
      R_wall:
        label: Wall resistance
        tex: "R''_{\\mathrm{wall}}"
        why: A cylindrical wall's resistance, $\ln(D_o/D)/(2\pi k_{\mathrm{wall}} L)$, times the inner area, $\pi D L$.
        solve: R_wall = D/(2*k_wall)*ln(D_o/D)
        unit: m^2 K/W
      U_thick:
        label: New overall coefficient
        why: >
          Three resistances are in series. The outer one acts on a larger area, so it is scaled by $D/D_o$. That
          gain outweighs the wall's own resistance, because the gas side controls.
        solve: 1/U_thick = 1/h_i + R_wall + D/(D_o*h_o)
        unit: W/(m^2 K)
