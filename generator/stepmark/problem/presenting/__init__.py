"""Turns a solved problem into text, lines of working and plots, free of any layout."""
