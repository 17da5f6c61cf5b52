"""The seabed from a user's tile or table, and the routes of pipes over it."""
