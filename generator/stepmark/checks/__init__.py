"""Proves a problem sound before the exam, by drawing many variants and sitting them."""
