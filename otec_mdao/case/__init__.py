"""A case file becomes a validated case, and a case an OpenMDAO problem."""
