"""Reads typed formulas, and checks them against the key by evaluating both at several valid points."""
