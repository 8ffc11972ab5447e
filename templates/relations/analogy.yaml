format: 1
title: Analogy between friction and heat transfer
note: >
  $C_f = \tau_s/(\rho v^2/2)$ is the friction coefficient, for a shear stress $\tau_s$ at the surface and a stream of
  velocity $v$. $\mathrm{St}$ is the Stanton number. Take properties as for the Nusselt number.
symbols: {St: 1, Nu: 1, Re: 1, Pr: 1, Cf: {unit: 1, tex: C_f}}
relations:
  stanton:
    title: Stanton number
    formula: St = Nu/(Re*Pr)
    range: [Re > 0]
    source: Colburn (1933)
  chilton_colburn:
    title: Chilton–Colburn analogy
    formula: Cf = 2*St*Pr^(2/3)
    range: [0.6 <= Pr <= 60]
    note: For skin friction only, not form drag.
    source: Chilton and Colburn (1934)
