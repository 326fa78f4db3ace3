"""Certifying an inventory, and the copy of record that this freezes."""
