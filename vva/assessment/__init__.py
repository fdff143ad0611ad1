"""What a check is, the running of checks, and the roll-up of their outcomes to intended uses."""
