"""What a number is: units, substances, methods, controls and published tables. No database, no HTTP."""
