"""The flow diagram of a plant."""
