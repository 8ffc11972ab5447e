format: 1
title: Flow across a bank of tubes
note: >
  $\mathrm{Re}$ and the mean $\mathrm{Nu}$ are based on the tubes' outer diameter, and $\mathrm{Re}$ on the greatest
  velocity between the tubes. Take properties at the mean temperature of the fluid crossing the bank, but
  $\mathrm{Pr}_s$ at the tubes' surface temperature. $S_T$ is the pitch across the flow, $S_L$ the pitch along it, and
  $N_L$ the number of rows that the flow crosses.
trim: true
symbols: {Nu: 1, Re: 1, Pr: 1, Pr_s: 1, C: 1, C2: 1, m: 1, p: 1, S_T: m, S_L: m}
relations:
  aligned:
    title: Aligned bank (Zukauskas)
    formula: Nu = C2*C*Re^m*Pr^0.36*(Pr/Pr_s)^(1/4)
    range: [10 <= Re <= 2e6, 0.6 <= Pr <= 500]
    note: The usual lower limit, $\mathrm{Pr} \approx 0.7$, is taken to include air.
    source: Zukauskas (1972, 1987)
  staggered:
    title: Staggered bank (Zukauskas)
    formula: Nu = C2*C*(S_T/S_L)^p*Re^m*Pr^0.36*(Pr/Pr_s)^(1/4)
    range: [10 <= Re <= 2e6, 0.6 <= Pr <= 500, S_T/S_L <= 2]
    source: Zukauskas (1972, 1987)
tables: [bank_aligned, bank_staggered, bank_rows]
