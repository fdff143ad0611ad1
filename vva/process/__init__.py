"""The formal process of Reed and Zuzick (2015), §3: who may do what, in which order, and what each signature covers.

Its whole state follows from the acts in the record. A rule takes the `Proceedings` and returns an `Intent`, an act
that is not yet signed, or raises with the reason why it is refused. `signing` turns an intent into an act.
"""
