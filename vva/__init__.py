"""Verification, validation and accreditation of ship-motion simulations."""

__version__ = "0.2.0"
