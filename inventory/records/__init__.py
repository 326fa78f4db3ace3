"""Tables, pages and API routes for every declared kind of record."""
