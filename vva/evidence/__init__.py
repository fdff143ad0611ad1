"""What was delivered, what it is evidence of, and its corrections."""
