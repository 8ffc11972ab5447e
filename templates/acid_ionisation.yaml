format: 1
title: Ionisation of a weak acid
topics: [chemistry, equilibrium, pH]
given:
  acid:
    example: formic acid
    rows:
      formic acid: {K_a: 1.8e-4}
      acetic acid: {K_a: 1.8e-5}
      lactic acid: {K_a: 1.4e-4}
      nitrous acid: {K_a: 4.6e-4}
      propanoic acid: {K_a: 1.3e-5}
      hypochlorous acid: {K_a: 2.9e-8}
  K_a: {example: 1.8e-4, label: Ionisation constant}
  n: {example: 0.267 mol, draw: 0.010 to 0.400 step 0.001, label: Amount of acid}
  V: {example: 500 mL, draw: [250, 500, 750, 1500, 2000], label: Volume of solution}
require:
  - c_0 < 1 M
  - alpha < 5 %
statement: |
  A solution is made by dissolving {{ n | named }} of {{ acid }} in water, and making it up to {{ V | named }}.
  The acid, $\ce{HA}$, ionises as $\ce{HA + H2O <=> H3O+ + A-}$, with {{ K_a | named }}. Treat the solution as ideal,
  and neglect the ions that water itself supplies.
parts:
  a:
    ask: Find the concentration of hydronium ions at equilibrium.
    steps:
      c_0:
        label: Concentration as made up
        why: All of the acid is in the stated volume.
        solve: c_0 = n/V
        unit: M
      x:
        label: Hydronium concentration
        tex: '[\ce{H3O+}]'
        why: Each molecule that ionises gives one ion of each kind. The constant is for concentrations in mol/L.
        solve: K_a = x^2/(c_0 - x)
        root: positive
        unit: M
  b:
    ask: Find the pH, and the share of the acid that has ionised.
    steps:
      pH:
        why: By definition, with the concentration in mol/L.
        solve: pH = -log10(x)
      alpha:
        label: Share ionised
        why: The ions formed, over the acid that was put in.
        solve: alpha = x/c_0
        unit: '%'
        within: 0 to 100
