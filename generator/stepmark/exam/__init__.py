"""An exam: its file, the papers dealt from it, what they say, and the record of what was issued."""
