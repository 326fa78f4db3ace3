"""Throttles, the second factor, and the limits on a request."""
