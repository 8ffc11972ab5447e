format: 1
points: 5
a:
  proof:
    criteria:
      - {points: 1, say: 'The left side in index notation, with the index repeated.'}
      - {points: 2, say: 'Every derivative expanded correctly, with the rule named.'}
      - {points: 1, say: Like terms collected or cancelled.}
      - {points: 1, say: The result put back into vector notation.}
