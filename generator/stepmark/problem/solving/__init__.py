"""Draws a problem's givens, and works out each step's value from any set of values."""
