"""The readers of the case keys that are no variable or choice of the plant."""
