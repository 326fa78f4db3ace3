"""The Subpart I report, and the summary that leads to it."""
