"""Estimating an inventory on a worker, and reading what it gave."""
