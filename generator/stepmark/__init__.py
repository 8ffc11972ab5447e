"""Numerical exams with a paper for every student, worked keys and follow-through marking."""
