"""Every use of a private name of OpenMDAO."""

from collections.abc import Iterator
from contextlib import contextmanager

from openmdao.utils import reports_system


@contextmanager
def without_report_plugins() -> Iterator[None]:
    """Make a Problem inside without importing other packages' reports, which a later one still gets."""
    loaded = getattr(reports_system, "_plugins_loaded", False)
    reports_system._plugins_loaded = True
    try:
        yield
    finally:
        reports_system._plugins_loaded = loaded
