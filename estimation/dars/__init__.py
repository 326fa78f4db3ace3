"""The Data Attribute Rating System of EIIP Volume II, Chapter 6, section 6.5."""
