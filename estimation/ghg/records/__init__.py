"""The records of Subpart I."""
