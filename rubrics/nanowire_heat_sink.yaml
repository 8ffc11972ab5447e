format: 1
points: 5
a:
  points: 2
  circuit:
    criteria:
      - {points: 0.5, say: A conduction resistance for each of the two sheets.}
      - {points: 0.5, say: 'A resistance for each finned surface, in series with its sheet.'}
      - {points: 0.5, say: 'Two heat flows of $Q/2$, away from the chip.'}
      - {points: 0.5, say: 'The chip''s temperature in the middle, and $T_\infty$ at the ends.'}
b:
  points: 3
  R_cond: 0.25
  L_c:
    also:
      - {solve: L_c = L, say: 'The uncorrected length, which neglects the small area of the tip.'}
  A_f: 0.25
  A_b:
    value: 0.25
    mistakes:
      - {solve: A_b = W^2, say: The footprints of all $N$ pins must be taken off the sheet's area.}
      - {solve: A_b = W^2 - pi*D^2/4, say: 'Only one pin''s footprint was taken off, not all $N$.'}
      - {solve: A_b = W^2 - N*pi*D^2, say: 'A pin''s footprint is $\pi D^2/4$; the diameter was used as the radius.'}
      - {solve: A_b = W^2 - 2*N*pi*D^2/4, say: 'One sheet carries $N$ pins, not $2N$.'}
  A_t: 0.25
  m: 0.25
  # It may be read from the chart, and the reading carries into R_t and Q.
  eta_f: {value: 0.5, tolerance: 5%}
  # Tighter than usual, since it lies close to eta_f.
  eta_t: {value: 0.25, tolerance: 1%}
  R_t: {value: 0.5, tolerance: 5%}
  Q:
    value: 0.5
    tolerance: 5%
    mistakes:
      - {solve: Q = (T_max - T_inf)/(R_cond + R_t), say: This is the heat through one face; the chip is cooled on both.}
