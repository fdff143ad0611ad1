"""The formal process of Reed and Zuzick (2015), §3: who may do what, in which order, and what each signature covers.

Its whole state follows from the acts in the record. A rule is a function from the `Proceedings` to a `Intent`, which
raises with the reason if the action is refused; `signing` turns an intent into an act.
"""
