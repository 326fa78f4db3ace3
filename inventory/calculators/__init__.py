"""Each method on its own, as a page and by API. They hold no data, so they need no account."""
