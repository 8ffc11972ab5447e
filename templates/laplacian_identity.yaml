format: 1
title: A vector identity in index notation
topics: [vector calculus, index notation]
given:
  identity: {example: product, draw: [product, green, exponential, quotient], hidden: true, label: Identity to prove}
# Each identity is a sum over i of one in the single coordinate x_i, the others being held fixed.
# sympy confirms that term, for arbitrary f and g.
symbols:
  x: {tex: x_i, between: [0, 1]}
  f: {of: x}
  g: {of: x}
statement: >
  Let $f$ and $g$ be smooth scalar fields{% if identity == "quotient" %}, with $g$ nowhere zero{% endif %}. In Cartesian
  index notation $\partial_i$ stands for $\partial/\partial x_i$, and a repeated index is summed.
parts:
  a:
    ask: |
      Prove in index notation, giving the reason for each step, that
      {% if identity == "product" %}$$\nabla^2(fg) = f\,\nabla^2 g + 2\,\nabla f\cdot\nabla g + g\,\nabla^2 f.$$
      {% elif identity == "green" %}$$\nabla\cdot(f\,\nabla g - g\,\nabla f) = f\,\nabla^2 g - g\,\nabla^2 f.$$
      {% elif identity == "exponential" %}$$\nabla^2(f e^{g}) = e^{g}\left(\nabla^2 f + 2\,\nabla f\cdot\nabla g + f\,\nabla^2 g + f\,\nabla g\cdot\nabla g\right).$$
      {% else %}$$\nabla\cdot\left(g^2\,\nabla\frac{f}{g}\right) = g\,\nabla^2 f - f\,\nabla^2 g.$$
      {% endif %}
    steps:
      proof:
        judge: proof
        label: Proof
        space: 14
        confirm:
          - diff(f*g, x, 2) = f*g'' + 2*f'*g' + g*f''
          - diff(f*g' - g*f', x) = f*g'' - g*f''
          - diff(f*exp(g), x, 2) = exp(g)*(f'' + 2*f'*g' + f*g'' + f*g'^2)
          - diff(g^2*diff(f/g, x), x) = g*f'' - f*g''
        why: |
          {% if identity == "product" %}The left side is $\partial_i\partial_i(fg)$. The product rule gives the inner derivative,
          $$\partial_i(fg) = f\,\partial_i g + g\,\partial_i f.$$
          Apply it again, to each term:
          $$\partial_i\partial_i(fg) = f\,\partial_i\partial_i g + (\partial_i f)(\partial_i g) + (\partial_i g)(\partial_i f) + g\,\partial_i\partial_i f.$$
          The two middle terms are equal, and add.
          {% elif identity == "green" %}The left side is $\partial_i(f\,\partial_i g - g\,\partial_i f)$. The product rule gives, for its two terms,
          $$\partial_i(f\,\partial_i g) = (\partial_i f)(\partial_i g) + f\,\partial_i\partial_i g,$$
          $$\partial_i(g\,\partial_i f) = (\partial_i g)(\partial_i f) + g\,\partial_i\partial_i f.$$
          On subtracting, the products of first derivatives cancel and leave $f\,\partial_i\partial_i g - g\,\partial_i\partial_i f$.
          {% elif identity == "exponential" %}The left side is $\partial_i\partial_i(f e^{g})$. The product and chain rules give the inner derivative,
          $$\partial_i(f e^{g}) = e^{g}\,(\partial_i f + f\,\partial_i g).$$
          Apply them again:
          $$\partial_i\partial_i(f e^{g}) = e^{g}\,(\partial_i g)(\partial_i f + f\,\partial_i g) + e^{g}\left[\partial_i\partial_i f + (\partial_i f)(\partial_i g) + f\,\partial_i\partial_i g\right].$$
          The two terms in $(\partial_i f)(\partial_i g)$ add.
          {% else %}The left side is $\partial_i\left[g^2\,\partial_i(f/g)\right]$. The quotient rule gives
          $$g^2\,\partial_i(f/g) = g\,\partial_i f - f\,\partial_i g.$$
          Apply the product rule to each term:
          $$\partial_i(g\,\partial_i f - f\,\partial_i g) = (\partial_i g)(\partial_i f) + g\,\partial_i\partial_i f - (\partial_i f)(\partial_i g) - f\,\partial_i\partial_i g.$$
          The products of first derivatives cancel.
          {% endif %}Since $\partial_i\partial_i = \nabla^2${% if identity == "product" or identity == "exponential" %} and $(\partial_i f)(\partial_i g) = \nabla f\cdot\nabla g${% endif %}, what remains is the right side.
