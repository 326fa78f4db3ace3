"""Changes to a copy of a snapshot: another material, another control, or more or less production."""
