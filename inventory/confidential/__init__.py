"""Where a facility's confidentiality claims are stored."""
