"""The tables of site factors and permit limits, and the pages that fill the factor library."""
