format: 1
title: Keeping a windshield clear
topics: [external flow, friction analogy, thermal circuits]
tables: {air: 200 to 300}
given:
  L: {example: 0.8 m, draw: 0.6 to 1 step 0.05, label: Length along the flow}
  W: {example: 1.5 m, draw: 1.2 to 1.8 step 0.1, label: Width}
  t: {example: 6 mm, draw: 4 to 7 step 0.5, label: Thickness of the glass}
  k_glass: {example: 0.78 W/(m K), draw: [0.78, 0.9, 1, 1.1, 1.4], label: Conductivity of the glass}
  v: {example: 108 km/h, draw: 60 to 130 step 2, label: Speed of the car}
  T_out: {example: -23 degC, draw: -25 to -5 step 1, tex: 'T_{\infty,o}', label: Outside air temperature}
  T_dew: {example: 10 degC, draw: 6 to 14 step 1, label: Dew point inside}
  T_in: {example: 50 degC, draw: 40 to 55 step 1, tex: 'T_{\infty,i}', label: Defroster air temperature}
  C: {example: 0.03, draw: 0.028 to 0.038 step 0.001, label: Constant of the correlation}
require:
  - Re > 5e5
statement: >
  A car travels at {{ v | named }} through still air at {{ T_out | named }} and 1 atm. Its windshield is a flat sheet
  of length {{ L | named }} along the flow and width {{ W | named }}. Tests give the mean Nusselt number of the outer
  face as $\mathrm{Nu} = C\,\mathrm{Re}^{0.8}\,\mathrm{Pr}^{1/3}$, with {{ C | named }}. Base Nu and Re on the
  length $L$, and Re on the car's speed. Take all the air's properties at the outside temperature, not at a film
  temperature. Conditions are steady, and radiation is negligible.
figure: windshield.tikz
parts:
  a:
    ask: Find the mean convection coefficient {{ h_o | symbol }} on the outer face.
    steps:
      nu: {label: Kinematic viscosity of air, why: At the outside air's temperature., lookup: air.nu, at: T_out}
      k: {label: Conductivity of air, why: At the outside air's temperature., lookup: air.k, at: T_out}
      Pr: {label: Prandtl number of air, why: At the outside air's temperature., lookup: air.Pr, at: T_out}
      Re: {label: Reynolds number, why: The speed goes in as metres per second., solve: Re = v*L/nu}
      Nu: {label: Nusselt number, why: Use the correlation from the tests., solve: Nu = C*Re^0.8*Pr^(1/3)}
      h_o:
        label: Outside coefficient
        why: The definition of the Nusselt number, with the conductivity of the air.
        solve: Nu = h_o*L/k
        unit: W/(m^2 K)
  b:
    ask: >
      Use the analogy between friction and heat transfer to estimate the mean friction coefficient
      {{ Cf | symbol }}, and the force {{ drag | symbol }} of skin friction on the outer face.
    answers: [Cf, drag]
    steps:
      St: {label: Stanton number, why: The analogy is written in terms of this group., relation: analogy.stanton}
      Cf:
        label: Friction coefficient
        tex: C_f
        why: The same eddies carry momentum and heat; the Prandtl number corrects for the layer next to the glass.
        relation: analogy.chilton_colburn
      rho: {label: Density of air, why: At the outside air's temperature., lookup: air.rho, at: T_out}
      drag:
        label: Friction force
        tex: F_D
        why: The mean shear stress, times the area of the outer face.
        solve: drag = Cf*(rho*v^2/2)*L*W
        unit: N
  c:
    setup: >
      The glass has thickness {{ t | named }} and conductivity {{ k_glass | named }}. A defroster blows air at
      {{ T_in | named }} over its inner face, which mists if it falls below the dew point, {{ T_dew | named }}. The
      defroster is set so that this face is just at the dew point. Take {{ h_o | symbol }} as uniform.
    ask: >
      Find the heat rate {{ Q | symbol }} outwards through the windshield, and the inside convection coefficient
      {{ h_i | symbol }} at this setting, which is the least that keeps the glass clear.
    answers: [Q, h_i]
    steps:
      Q:
        label: Heat rate through the glass
        why: From the inner face, heat passes through the glass and the outside boundary layer in series.
        solve: Q = L*W*(T_dew - T_out)/(t/k_glass + 1/h_o)
        unit: W
        figure: windshield_circuit.tikz
      h_i:
        label: Least inside coefficient
        why: The defroster's air must bring the same heat rate to the inner face.
        solve: Q = h_i*L*W*(T_in - T_dew)
        unit: W/(m^2 K)
  d:
    ask: Find the temperature {{ T_so | symbol }} of the outer face at that setting.
    space: 3
    steps:
      T_so:
        label: Temperature of the outer face
        tex: 'T_{s,o}'
        why: The same heat rate leaves the outer face by convection.
        solve: Q = h_o*L*W*(T_so - T_out)
        unit: degC
