"""What to do next: the time that a null needs, how firm an outcome is, and where the code passes.

None decides anything.
"""
