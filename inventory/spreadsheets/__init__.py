"""Inventories as spreadsheets."""
