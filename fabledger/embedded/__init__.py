"""PostgreSQL and Redis from their Python wheels, for a machine that has neither."""
