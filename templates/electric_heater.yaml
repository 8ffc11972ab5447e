format: 1
title: Electric heater in a still room
topics: [free convection, radiation]
constants: [g, sigma]
tables: {air: 400 to 650}
given:
  D: {example: 32 mm, draw: 20 to 50 step 2, label: Diameter}
  L: {example: 0.85 m, draw: 0.5 to 1.2 step 0.05, label: Length}
  T_air: {example: 24 degC, draw: 16 to 26 step 1, label: Air temperature}
  T_wall: {example: 12 degC, draw: 8 to 15 step 1, label: Temperature of the room's walls}
  T_s: {example: 532 degC, draw: 320 to 620 step 4, label: Surface temperature}
  eps: {example: 0.62, draw: 0.5 to 0.9 step 0.02, label: Emissivity}
  C: {example: 0.38, draw: 0.38 to 0.46 step 0.02, label: Constant of the correlation}
symbols:
  T_film: K
require:
  - 1e4 < Gr < 1e9
  - Q < 4 kW
statement: |
  The element of an electric heater is a horizontal cylinder of diameter {{ D | named }} and length
  {{ L | named }}. Its surface is at a steady {{ T_s | named }}, in still air at {{ T_air | named }}.
  Free convection from the element is governed by the Grashof number,
  $$\mathrm{Gr} = \frac{g\,\beta\,(T_s - T_{\mathrm{air}})\,D^3}{\nu^2},$$
  with the air's properties $\beta$ and $\nu$ taken at the film temperature {{ T_film | symbol }}.
figure: electric_heater.tikz
parts:
  a:
    ask: >
      {% if judged %}Say what the Grashof number compares, and what each of its symbols stands for.{% endif %}
      Write an expression for the film temperature.
    answers: [meaning, film]
    steps:
      meaning:
        judge: explanation
        label: Meaning and symbols of the Grashof number
        space: 4
        why: >
          The Grashof number compares the buoyancy that drives the flow with the viscous forces that resist it.
          Here $g$ is the acceleration of gravity, $\beta$ the air's coefficient of thermal expansion, and
          $T_s - T_{\mathrm{air}}$ the temperature difference that makes the air near the surface lighter. The
          diameter $D$ is the length scale of the flow, and $\nu$ is the air's kinematic viscosity.
      film:
        label: Formula for the film temperature
        why: The boundary layer spans the temperatures from the surface to the far air, so take their mean.
        state: T_film = (T_s + T_air)/2
  b:
    ask: >
      The element is grey, with emissivity {{ eps | named }}, and the walls of the large room are at
      {{ T_wall | named }}. The element's mean Nusselt number, based on its diameter, is
      $\mathrm{Nu} = C\,\mathrm{Gr}^{1/4}$ with {{ C | named }} and all properties at the film temperature. Treat
      the air as an ideal gas, so that $\beta = 1/T$, and neglect the element's ends. Find the rates at which it
      loses heat by convection and by radiation, and the electric power {{ Q | symbol }} that it draws.
    answers: [Q_conv, Q_rad, Q]
    steps:
      T_film:
        label: Film temperature
        why: The air's properties are read at this temperature.
        solve: film
      nu: {label: Kinematic viscosity of air, why: Interpolate at the film temperature., lookup: air.nu, at: T_film}
      k: {label: Conductivity of air, why: Interpolate at the film temperature., lookup: air.k, at: T_film}
      beta:
        label: Expansion coefficient
        why: For an ideal gas it is the reciprocal of the absolute temperature.
        solve: beta = 1/T_film
        unit: 1/K
      Gr:
        label: Grashof number
        why: The length scale of a horizontal cylinder is its diameter.
        solve: Gr = g*beta*(T_s - T_air)*D^3/nu^2
      Nu: {label: Nusselt number, why: The correlation given., solve: Nu = C*Gr^(1/4)}
      h:
        label: Convection coefficient
        why: The definition of the Nusselt number.
        solve: Nu = h*D/k
        unit: W/(m^2 K)
      A: {label: Surface area, why: The curved surface of the cylinder., solve: A = pi*D*L, unit: m^2}
      Q_conv:
        label: Loss by convection
        why: Convection carries heat to the air.
        solve: Q_conv = h*A*(T_s - T_air)
        unit: W
      Q_rad:
        label: Net loss by radiation
        why: A small grey body exchanges radiation with the walls of a large room. The temperatures are absolute.
        solve: Q_rad = eps*sigma*A*(T_s^4 - T_wall^4)
        unit: W
      Q:
        label: Electric power
        why: In the steady state the power makes up both losses.
        solve: Q = Q_conv + Q_rad
        unit: W
