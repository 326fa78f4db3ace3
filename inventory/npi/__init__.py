"""Tables for leak surveys, coincidental production and the NPI substance list."""
