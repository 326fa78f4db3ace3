"""The NPI report, and the pages and API routes of the closure."""
