"""Estimation methods. Each is declared once, beside its equation."""
