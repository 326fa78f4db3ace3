"""The printed account of a facility's own factors."""
