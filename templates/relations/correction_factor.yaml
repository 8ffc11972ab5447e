format: 1
title: Correction factor for a shell-and-tube exchanger
note: >
  The mean temperature difference is $F$ times the log-mean difference for counterflow. With $t$ for the fluid in the
  tubes, $T$ for the fluid in the shell, $i$ for inlet and $o$ for outlet, $P = (t_o - t_i)/(T_i - t_i)$ and
  $R = (T_i - T_o)/(t_o - t_i)$.
trim: true
symbols: {F: 1, P: 1, R: 1}
relations:
  one_shell:
    title: One shell pass, an even number of tube passes
    formula: >
      F = sqrt(R^2 + 1)/(R - 1)*(ln((1 - P)/(1 - P*R))
      /ln((2 - P*(R + 1 - sqrt(R^2 + 1)))/(2 - P*(R + 1 + sqrt(R^2 + 1)))))
    limit:
      when: R = 1
      formula: F = sqrt(2)*P/((1 - P)*ln((2 - P*(2 - sqrt(2)))/(2 - P*(2 + sqrt(2)))))
    range: [0 < P < 2/(R + 1 + sqrt(R^2 + 1))]
    source: Bowman, Mueller and Nagle (1940)
charts:
  - title: Correction factor for one shell pass
    over: P
    x: {label: $P$, from: 0, to: 1}
    y: {label: $F$, from: 0.5, to: 1}
    curves:
      - {relation: one_shell, with: {R: 4}, label: $R = 4$}
      - {relation: one_shell, with: {R: 3}, label: 3}
      - {relation: one_shell, with: {R: 2}, label: 2}
      - {relation: one_shell, with: {R: 1.5}, label: 1.5}
      - {relation: one_shell, with: {R: 1}, label: 1}
      - {relation: one_shell, with: {R: 0.8}, label: 0.8}
      - {relation: one_shell, with: {R: 0.6}, label: 0.6}
      - {relation: one_shell, with: {R: 0.4}, label: 0.4}
      - {relation: one_shell, with: {R: 0.2}, label: 0.2}
