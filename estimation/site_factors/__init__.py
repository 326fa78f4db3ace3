"""A facility's own emission factors: from tool tests, kept in a library, and weighted by production."""
