"""Whether a stored result is the one that has just been computed again: its outcomes and numbers, never its words.

Other processors and libraries round differently, and other releases word and lay out a result differently.
"""
