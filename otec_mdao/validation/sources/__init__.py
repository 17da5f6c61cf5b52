"""A module for each `otec validate NAME`, with a function `validate()` that gives a `Validation`."""

import importlib
import pkgutil

from otec_mdao.core.errors import InputError, shorten, suggest
from otec_mdao.validation.checks import Validation


def source_names() -> list[str]:
    """The names that can be validated against."""
    return sorted(each.name for each in pkgutil.iter_modules(__path__))


def run_validation(name: str) -> Validation:
    """Our figures beside those of one source."""
    if name not in source_names():
        raise InputError(
            f"nothing to validate is called '{shorten(name)}'. {suggest(name, source_names())}"
        )
    return importlib.import_module(f"{__name__}.{name}").validate()
