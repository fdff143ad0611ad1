"""Dialogs: a message, a menu, a form, and what is shown before signing."""
