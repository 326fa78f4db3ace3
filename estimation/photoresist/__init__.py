"""Where the non-volatile part of a photoresist goes, and who touches it: OECD Emission Scenario Document 9."""
