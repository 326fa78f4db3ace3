"""Agencies and their staff, and what they do with submissions."""
