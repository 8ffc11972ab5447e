"""The fixed words on papers and keys, by the keys under which an exam file's `words` replaces them."""

WORDS = {
    "yes": "yes",
    "no": "no",
}
