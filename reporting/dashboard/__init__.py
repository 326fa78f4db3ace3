"""A facility across its years: headline figures, trends, what makes them up, and headroom."""
