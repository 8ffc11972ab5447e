format: 1
title: Repaying a loan
topics: [engineering economics, annuities, interest]
given:
  P: {example: 200000 USD, draw: 120000 to 400000 step 5000, label: Sum borrowed}
  r: {example: 7.50 %, draw: 4.00 to 9.00 step 0.25, label: Nominal yearly rate}
  Y: {example: 15 years, draw: [10, 12, 15, 20, 25, 30], label: Term}
statement: |
  A workshop borrows {{ P | named }} to buy a machine, at a nominal rate of {{ r | named }} a year, compounded monthly.
  It will repay the loan over {{ Y | named }}, in equal payments at the end of each month.
parts:
  a:
    ask: Find the monthly payment.
    steps:
      i:
        label: Monthly rate
        why: A nominal rate is shared equally among the months.
        solve: i = r/12
        unit: '%'
      n:
        label: Number of payments
        why: There is one for each month of the term.
        solve: n = 12*Y
      A:
        label: Monthly payment
        why: The present value of all the payments is the sum borrowed.
        solve: P = A*(1 - (1 + i)^(-n))/i
        unit: USD
  b:
    ask: Find the interest that is paid over the whole term.
    steps:
      I:
        label: Total interest
        why: It is all that is paid beyond the sum borrowed.
        solve: I = n*A - P
        unit: USD
