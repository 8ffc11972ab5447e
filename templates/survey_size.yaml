format: 1
title: Size of a survey
topics: [statistics, confidence intervals, sample size]
given:
  CL: {example: 90 %, draw: [80, 90, 95, 98, 99], label: Confidence level}
  E: {example: 0.030, draw: 0.020 to 0.060 step 0.005, label: Margin of error}
  p: {example: 0.50, draw: 0.12 to 0.50 step 0.01, label: Expected proportion}
  r: {example: 40 %, draw: 22 to 78 step 2, label: Response rate}
  m: {example: 300, draw: 150 to 900 step 25, label: Replies to the smaller survey}
statement: |
  A council wants to know what proportion of its residents cycle to work, and expects about {{ p | named }}.
  The estimate must lie within {{ E | named }} of the true proportion, with {{ CL }} confidence. The town is large
  beside the sample, and the normal approximation holds.
parts:
  a:
    ask: Find the critical value $z$, and the smallest sample that will do.
    answers: [z, n]
    steps:
      z:
        label: Critical value
        why: The interval has two tails, which share what the confidence level leaves.
        solve: z = norminv((1 + CL)/2)
      n:
        label: Sample size
        why: The margin is $z$ standard errors. A smaller sample would miss it, so round up.
        solve: n = ceil(z^2*p*(1 - p)/E^2)
        unit: people
  b:
    ask: Only {{ r }} of those who are asked will reply. How many must be asked, to expect a sample of that size?
    steps:
      N:
        label: People to ask
        why: The sample is that share of those who are asked; round up again.
        solve: N = ceil(n/r)
        unit: people
  c:
    ask: A smaller survey gets {{ m }} replies. What margin of error has it, at the same confidence?
    steps:
      E_m:
        label: Margin of error
        why: It is $z$ standard errors of the proportion.
        solve: E_m = z*sqrt(p*(1 - p)/m)
