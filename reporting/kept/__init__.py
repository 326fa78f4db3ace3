"""Long lists that are worked out from a finished run once, and then read a page at a time."""
