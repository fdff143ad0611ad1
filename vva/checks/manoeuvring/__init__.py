"""The verification and validation of a manoeuvring model, after ITTC 7.5-02-06-03."""
