"""A run's DARS scores, as a page, a report and by API."""
