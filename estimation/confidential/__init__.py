"""Claims that something about a material is confidential, and what each one covers."""
