format: 1
title: Fin efficiency
note: >
  A fin's efficiency $\eta_f$ is its heat rate as a fraction of what it would be with the whole fin at the base
  temperature. For a straight or annular fin of base thickness $t$, $m = \sqrt{2h/(kt)}$; for a pin of base diameter
  $D$, $m = \sqrt{4h/(kD)}$. $L$ is the fin's length, and the corrected length $L_c$ allows for convection from a
  blunt tip.
trim: true
symbols:
  eta_f: 1
  eta_t: 1
  m: 1/m
  L: m
  L_c: m
  r_1: m
  r_2c: {unit: m, tex: 'r_{2c}'}
  N: 1
  A_f: m^2
  A_t: m^2
  mL: 1
relations:
  rectangular:
    title: Straight fin, rectangular
    formula: eta_f = tanh(m*L_c)/(m*L_c)
    range: [m*L_c > 0]
    note: $L_c = L + t/2$.
    source: Harper and Brown (1922)
  triangular:
    title: Straight fin, triangular
    formula: eta_f = I1(2*m*L)/(m*L*I0(2*m*L))
    range: [m*L > 0]
    source: Gardner (1945)
  parabolic:
    title: Straight fin, concave parabolic
    formula: eta_f = 2/(1 + sqrt(1 + 4*(m*L)^2))
    range: [m*L >= 0]
    source: Gardner (1945)
  annular:
    title: Annular fin, uniform thickness
    formula: >
      eta_f = 2*r_1/(m*(r_2c^2 - r_1^2))
      *((K1(m*r_1)*I1(m*r_2c) - I1(m*r_1)*K1(m*r_2c))/(I0(m*r_1)*K1(m*r_2c) + K0(m*r_1)*I1(m*r_2c)))
    range: [0 < r_1 < r_2c]
    note: From radius $r_1$ to $r_2$, with $r_{2c} = r_2 + t/2$. $I_n$ and $K_n$ are modified Bessel functions.
    source: Gardner (1945)
  cylindrical_pin:
    title: Pin, cylindrical
    formula: eta_f = tanh(m*L_c)/(m*L_c)
    range: [m*L_c > 0]
    note: $L_c = L + D/4$.
    source: Gardner (1945)
  conical_pin:
    title: Pin, conical
    formula: eta_f = 2/(m*L)*(I0(2*m*L)/I1(2*m*L) - 1/(m*L))
    range: [m*L > 0]
    source: Gardner (1945)
  overall:
    title: Overall surface efficiency
    formula: eta_t = 1 - N*A_f/A_t*(1 - eta_f)
    range: [N*A_f <= A_t]
    note: For $N$ fins, each of area $A_f$; the total area $A_t$ is that of the fins and the bare base.
    source: Kays and London (1955)
# An efficiency depends on m and the lengths only through their products, so the charts take m = 1/m.
charts:
  - title: Efficiency of straight fins and pins
    over: mL
    x: {label: '$mL$, or $mL_c$ for a blunt tip', from: 0, to: 4}
    y: {label: $\eta_f$, from: 0, to: 1}
    curves:
      - {relation: conical_pin, with: {m: 1, L: mL*1 m}, label: conical}
      - {relation: rectangular, with: {m: 1, L_c: mL*1 m}, label: 'rectangular, cylindrical'}
      - {relation: triangular, with: {m: 1, L: mL*1 m}, label: triangular}
      - {relation: parabolic, with: {m: 1, L: mL*1 m}, label: parabolic}
  - title: Efficiency of annular fins
    over: mL
    x: {label: '$m(r_{2c} - r_1)$', from: 0, to: 4}
    y: {label: $\eta_f$, from: 0, to: 1}
    curves:
      - {relation: rectangular, with: {m: 1, L_c: mL*1 m}, label: '$r_{2c}/r_1 = 1$'}
      - {relation: annular, with: {m: 1, r_1: mL*1 m, r_2c: mL*2 m}, label: 2}
      - {relation: annular, with: {m: 1, r_1: mL*0.5 m, r_2c: mL*1.5 m}, label: 3}
      - {relation: annular, with: {m: 1, r_1: mL*0.25 m, r_2c: mL*1.25 m}, label: 5}
