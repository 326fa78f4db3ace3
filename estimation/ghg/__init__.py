"""Greenhouse gases of electronics manufacturing: 40 CFR Part 98 Subpart I."""
