"""Saved scenarios, worked out on a worker and shown beside today's figures."""
