"""Ocean files become profiles."""
