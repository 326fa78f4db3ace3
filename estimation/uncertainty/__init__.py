"""Monte Carlo intervals on an inventory's totals. Every figure in them comes from the engine."""
