"""Cases on the ideal basis, for checks of the cycle against sources that have no other losses."""

from otec_mdao import load_case


def load_ideal(source=None, overrides=None):
    return load_case(source, {"plant.basis": "ideal"} | (overrides or {}))
