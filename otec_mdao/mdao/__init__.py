"""OpenMDAO extensions that know nothing of OTEC."""
