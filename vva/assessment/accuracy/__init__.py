"""Accuracy reports, for qualitative accreditation (Reed and Zuzick 2015, §4.4)."""
