"""Runs every study in a fresh process, and fails if one leaves anything global changed."""

import inspect
import logging
import os
import sys
import warnings

import openmdao.api as om
import pandas

import otec_mdao as otec


def state():
    classes = {
        each for kind in vars(om).values() if inspect.isclass(kind) for each in kind.__mro__[:-1]
    }
    loggers = [logging.root, *logging.root.manager.loggerDict.values()]
    return {
        "classes": {
            (x, name, id(y)) for x in classes for name, y in vars(x).items() if callable(y)
        },
        # Two libraries that Dask imports bring their own, and would break without them.
        "import hooks": {
            id(each)
            for each in sys.meta_path
            if type(each).__module__ not in ("tlz._build_tlz", "importlib_metadata")
        },
        "environment": set(os.environ.items()),
        "logging": {
            (each.name, each.level, each.propagate, *handlers)
            for each in loggers
            if isinstance(each, logging.Logger)
            # A library's NullHandler only stands in for the last resort.
            if (handlers := [x for x in each.handlers if not isinstance(x, logging.NullHandler)])
            or each.level
            or not each.propagate
        },
    }


def own_problem():
    plant = otec.load_case("kona").plant(search=True)
    plant.options["err_on_no_plant"] = True
    problem = om.Problem(plant, reports=False)
    problem.setup()
    problem.run_model()


SITES = pandas.DataFrame({"warm_temperature [degC]": [26], "cold_temperature [degC]": [5]})
LOG = SITES.iloc[[0] * 6].assign(**{"plant.net_power [MW]": [9.0, 9.1, 9.05, 8.95, 9.0, 9.02]})
STUDIES = {
    "own problem": own_problem,
    "run": lambda: otec.run("kona", out="run"),
    "optimize": lambda: otec.optimize(at=(13.4, 144.6), out="optimize"),
    "operate": lambda: otec.operate("kona", workers=1),
    "sweep": lambda: otec.sweep(None, {"turbine.efficiency": "0.8,0.9"}, workers=1),
    "uncertainty": lambda: otec.uncertainty(overrides={"uncertainty.samples": 64}),
    "map": lambda: otec.map_sites(None, SITES),
    "compare": lambda: otec.compare(None, "closed"),
    "calibrate": lambda: otec.calibrate(None, LOG, "turbine.efficiency", holdout=0),
    "assess": lambda: otec.assess(out="assess"),
}

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    logging.basicConfig(level=logging.WARNING)
    om.Problem(reports=False)
    before = state()
    for name, study in STUDIES.items():
        study()
        changed = {key: x ^ before[key] for key, x in state().items() if x != before[key]}
        assert not changed, (name, changed)
