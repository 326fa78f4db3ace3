"""Printing a large inventory on a worker, where it holds up no web server."""
