format: 1
title: Log-mean temperature difference
note: >
  $\Delta T_1$ and $\Delta T_2$ are the differences between the hot and the cold stream at the two ends of an
  exchanger. The overall coefficient and the specific heats are taken as uniform.
trim: true
symbols:
  lmtd: {unit: K, difference: true, tex: '\Delta T_{\mathrm{lm}}'}
  dT_1: {unit: K, difference: true}
  dT_2: {unit: K, difference: true}
relations:
  log_mean:
    title: Log-mean difference
    formula: lmtd = (dT_1 - dT_2)/ln(dT_1/dT_2)
    limit: {when: dT_1 = dT_2, formula: lmtd = dT_1}
    range: [dT_1 > 0, dT_2 > 0]
    source: Bowman, Mueller and Nagle (1940)
