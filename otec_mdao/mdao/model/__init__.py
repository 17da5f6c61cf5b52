"""Components over independent nodes, and the Group that wires them by name."""
