"""Newton's method and the adjoint, node by node."""
