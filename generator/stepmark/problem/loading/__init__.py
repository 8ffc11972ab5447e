"""Reads a template and its rubric into a problem, and reports every fault in them."""
