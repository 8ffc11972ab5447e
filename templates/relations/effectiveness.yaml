format: 1
title: Effectiveness and number of transfer units
note: >
  A stream's capacity rate is $C = \dot{m}c_p$; $C_{\min}$ is the smaller of the two and $C_{\max}$ the larger.
  $C_r = C_{\min}/C_{\max}$, $\mathrm{NTU} = UA/C_{\min}$, and the effectiveness $\varepsilon$ is the heat rate as a
  fraction of the greatest that the inlet temperatures allow. The cross-flow relations are for a single pass, with
  the other stream unmixed.
trim: true
symbols: {eps: 1, NTU: 1, Cr: {unit: 1, tex: C_r}}
relations:
  parallel:
    title: Parallel flow
    formula: eps = (1 - exp(-NTU*(1 + Cr)))/(1 + Cr)
    range: [0 <= Cr <= 1]
    source: Kays and London (1955)
  parallel_ntu:
    title: Parallel flow, for NTU
    formula: NTU = -ln(1 - eps*(1 + Cr))/(1 + Cr)
    range: [0 <= Cr <= 1, eps < 1/(1 + Cr)]
    source: Kays and London (1955)
  counterflow:
    title: Counterflow
    formula: eps = (1 - exp(-NTU*(1 - Cr)))/(1 - Cr*exp(-NTU*(1 - Cr)))
    limit: {when: Cr = 1, formula: eps = NTU/(1 + NTU)}
    range: [0 <= Cr <= 1]
    source: Kays and London (1955)
  counterflow_ntu:
    title: Counterflow, for NTU
    formula: NTU = 1/(1 - Cr)*ln((1 - eps*Cr)/(1 - eps))
    limit: {when: Cr = 1, formula: NTU = eps/(1 - eps)}
    range: [0 <= Cr <= 1, eps < 1]
    source: Kays and London (1955)
  cross_cmin_mixed:
    title: Cross flow, $C_{\min}$ mixed
    formula: eps = 1 - exp(-(1 - exp(-Cr*NTU))/Cr)
    limit: {when: Cr = 0, formula: eps = 1 - exp(-NTU)}
    range: [0 <= Cr <= 1]
    source: Kays and London (1955)
  cross_cmin_mixed_ntu:
    title: Cross flow, $C_{\min}$ mixed, for NTU
    formula: NTU = -ln(1 + Cr*ln(1 - eps))/Cr
    limit: {when: Cr = 0, formula: NTU = -ln(1 - eps)}
    range: [0 <= Cr <= 1, Cr*ln(1 - eps) > -1]
    source: Kays and London (1955)
  cross_cmax_mixed:
    title: Cross flow, $C_{\max}$ mixed
    formula: eps = (1 - exp(-Cr*(1 - exp(-NTU))))/Cr
    limit: {when: Cr = 0, formula: eps = 1 - exp(-NTU)}
    range: [0 <= Cr <= 1]
    source: Kays and London (1955)
  cross_cmax_mixed_ntu:
    title: Cross flow, $C_{\max}$ mixed, for NTU
    formula: NTU = -ln(1 + ln(1 - eps*Cr)/Cr)
    limit: {when: Cr = 0, formula: NTU = -ln(1 - eps)}
    range: [0 <= Cr <= 1, eps < 1, eps*Cr <= 1 - exp(-Cr)]
    source: Kays and London (1955)
charts:
  - title: Effectiveness in parallel flow
    over: NTU
    x: {label: NTU, from: 0, to: 4}
    y: {label: $\varepsilon$, from: 0, to: 1}
    curves:
      - {relation: parallel, with: {Cr: 0}, label: $C_r = 0$}
      - {relation: parallel, with: {Cr: 0.25}, label: 0.25}
      - {relation: parallel, with: {Cr: 0.5}, label: 0.5}
      - {relation: parallel, with: {Cr: 0.75}, label: 0.75}
      - {relation: parallel, with: {Cr: 1}, label: 1}
  - title: Effectiveness in counterflow
    over: NTU
    x: {label: NTU, from: 0, to: 4}
    y: {label: $\varepsilon$, from: 0, to: 1}
    curves:
      - {relation: counterflow, with: {Cr: 0}, label: $C_r = 0$}
      - {relation: counterflow, with: {Cr: 0.25}, label: 0.25}
      - {relation: counterflow, with: {Cr: 0.5}, label: 0.5}
      - {relation: counterflow, with: {Cr: 0.75}, label: 0.75}
      - {relation: counterflow, with: {Cr: 1}, label: 1}
