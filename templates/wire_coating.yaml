format: 1
title: Coating a wire in a die
topics: [viscous flow, momentum balance, derivation]
given:
  R: {example: 1 mm, draw: 0.8 to 3 step 0.1, label: Radius of the die}
  kappa: {example: 0.5, draw: 0.24 to 0.56 step 0.02, label: Ratio of the radii}
  v_wire: {example: 1 m/s, draw: 0.5 to 3 step 0.1, label: Speed of the wire}
symbols:
  r: {unit: m, between: [kappa*R, R]}
  v: {unit: m/s, of: r}
  C1: m/s
  C2: m/s
statement: |
  A wire of radius $\kappa R$ is drawn at a steady speed {{ v_wire | named }} along the axis of a long, fixed die
  of radius {{ R | named }}, with {{ kappa | named }}. A Newtonian liquid of constant density and viscosity fills
  the gap. The flow is laminar and fully developed, and neither a pressure gradient nor gravity acts along the
  die. The liquid's axial velocity $v(r)$, positive in the direction of the wire's travel, then obeys
  $$\frac{\mathrm{d}}{\mathrm{d}r}\left(r\,\frac{\mathrm{d}v}{\mathrm{d}r}\right) = 0.$$
figure: wire_coating.tikz
parts:
  a:
    ask: State the two boundary conditions on $v(r)$, in symbols.
    answers: [bc_wire, bc_die]
    space: 0
    steps:
      bc_wire:
        label: Condition at the wire
        why: The liquid does not slip, so at the wire's surface it moves with the wire.
        state: v(kappa*R) = v_wire
      bc_die:
        label: Condition at the die
        why: The liquid does not slip at the die, which is at rest.
        state: v(R) = 0
  b:
    ask: >
      Find the general solution for $v(r)$, with constants $C_1$ and $C_2$. Then find the velocity profile in
      terms of $r$, $R$, $\kappa$ and {{ v_wire | symbol }}.
    answers: [general, profile]
    space: 6
    steps:
      general:
        label: General solution
        why: >
          Integrate once, divide by $r$ and integrate again. Writing $\ln r$ for $\ln(r/R)$ only changes $C_2$.
        ode: diff(r*diff(v, r), r) = 0
        constants: [C1, C2]
        result: v = C1*ln(r/R) + C2
      profile:
        label: Velocity profile
        why: The two boundary conditions fix the two constants.
        apply: [bc_die, bc_wire]
        result: v_wire*ln(r/R)/ln(kappa)
  c:
    ask: >
      By integration, derive a formula for the volume flow rate {{ V_dot | symbol }} of liquid through the die,
      and evaluate it. You may use $\int u\ln u\,\mathrm{d}u = \frac{1}{2}u^2\ln u - \frac{1}{4}u^2$.
    space: 6
    steps:
      V_dot:
        label: Volume flow rate
        why: Add up the flow through thin rings of area $2\pi r\,\mathrm{d}r$, from the wire to the die.
        solve: V_dot = integral(2*pi*r*v, r, kappa*R, R)
        result: pi*R^2*v_wire*((1 - kappa^2)/(2*ln(1/kappa)) - kappa^2)
        unit: cm^3/s
  d:
    ask: >
      Far beyond the die the liquid has become a uniform coat, of unchanged density, that moves with the wire.
      Derive a formula for the outer radius {{ R_coat | symbol }} of the coated wire, and evaluate it. The formula
      may use the volume flow rate {{ V_dot | symbol }} through the die.
    space: 4
    steps:
      R_coat:
        label: Radius of the coated wire
        why: >
          All the liquid that passes through the die travels on as a ring, at the speed of the wire. With the
          formula for $\dot{V}$ put in, the speed cancels and leaves
          $R_{\mathrm{coat}} = R\sqrt{(1 - \kappa^2)/(2\ln(1/\kappa))}$.
        solve: V_dot = pi*(R_coat^2 - (kappa*R)^2)*v_wire
        root: positive
        result: sqrt((kappa*R)^2 + V_dot/(pi*v_wire))
        unit: mm
