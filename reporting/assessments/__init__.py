"""Photoresist reports: a user's saved assessments, and where a facility's own resist went."""
