"""Closure: for each substance, what came in, where it went, and what is unaccounted for."""
