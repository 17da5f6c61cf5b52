"""Results, their folders and their files."""
