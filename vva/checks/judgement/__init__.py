"""Criteria that people decide: a recorded judgement of a file, or a vote."""
