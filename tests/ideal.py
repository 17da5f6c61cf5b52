"""Cases on the ideal basis, for checks of the cycle against sources that have no other losses."""

from otec_mdao import load_case


def load_ideal(source=None, overrides=None):
    return load_case(source, {"plant.basis": "ideal"} | (overrides or {}))


def on_ideal_basis(otec):
    """The fixture `otec`, with the basis set for each command that takes a case."""

    def run(command, *arguments, set=None):
        basis = {"plant.basis": "ideal"} if command != "report" else {}
        return otec(command, *arguments, set=basis | (set or {}))

    return run
