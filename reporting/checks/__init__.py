"""A run's checks, and the facility's explanations of its warnings."""
