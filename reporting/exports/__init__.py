"""A run as files for EPA's systems: CERS v2.0 XML for EIS, and the FF10 point file for SMOKE."""
