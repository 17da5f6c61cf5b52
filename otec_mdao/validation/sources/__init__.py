"""A module for each `otec validate NAME`, with a function `validate()` that gives a `Validation`."""

from otec_mdao.core.errors import InputError, shorten, suggest
from otec_mdao.core.registry import load
from otec_mdao.validation.checks import Validation

SOURCES = ("benton", "costs", "deeds", "eldessouky", "otex", "pipe", "plume", "sheppard", "turbine")


def run_validation(name: str) -> Validation:
    """Our figures beside those of one source."""
    if name not in SOURCES:
        raise InputError(
            f"nothing to validate is called '{shorten(name)}'. {suggest(name, SOURCES)}"
        )
    return load(f"validation.sources.{name}:validate")()
