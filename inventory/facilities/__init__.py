"""Facilities, their members and their inventories."""
