"""The public copy of an inventory, and the agency's decisions on confidentiality claims."""
