"""Film coefficients, friction and losses: cited NumPy functions in SI."""
