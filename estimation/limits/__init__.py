"""Permit limits over calendar and rolling windows, and potential to emit."""
