"""Subpart I records in the database, and the loading of the rule's tables."""
