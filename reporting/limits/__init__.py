"""Compliance with permit limits: a members' live page, and the report that belongs to a run."""
