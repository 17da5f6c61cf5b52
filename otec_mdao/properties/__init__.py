"""Working fluids, seawater and materials."""
