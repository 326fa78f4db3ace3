"""An inventory at a glance: what is done, what is missing, and what to do next."""
