"""What an agency requires of those who sign in to it."""
