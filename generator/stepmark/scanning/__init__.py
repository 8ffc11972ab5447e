"""Scanned pages: opening the files, telling which page each is, finding its boxes, and sorting the pile.

`model`, `sorting`, `copies` and `backs` work on stored facts alone, and import nothing that handles pictures.
"""
