"""The table of a facility's photoresist settings."""
