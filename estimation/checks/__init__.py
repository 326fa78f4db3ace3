"""Checks on an estimated inventory: pure functions of its records, its results and last year's."""
