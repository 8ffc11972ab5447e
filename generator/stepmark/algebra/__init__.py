"""Expressions: parsed from a fixed grammar, checked for dimensions, solved by sympy, printed as written."""
