"""The case keys that are not model variables or choices. Each module here reads its own.

A module has `KEYS`, its keys with what each means (one that ends in `.*` covers all below it),
and any of these functions:

- `override(entries, overrides)` removes the file's entries that an override replaces;
- `before_layout(case, entries)` and `after_layout(case, entries)` pop their keys from `entries`
  and fill in the case: the first may shape the plant, the second sees its layout and values;
- `write(case)` gives its keys as a case file would have them;
- `details(case)` gives plain data, by topic, for the record of a run.
"""

from collections.abc import Callable
from typing import Any

from otec_mdao.core.discovery import modules_of


def section_keys() -> dict[str, str]:
    """Every section's keys, with their meanings."""
    return {key: desc for module in modules_of(__name__) for key, desc in module.KEYS.items()}


def is_section_key(key: str) -> bool:
    """Whether some section reads this key."""
    return any(
        f"{key}.".startswith(known[:-1]) if known.endswith(".*") else key == known
        for known in section_keys()
    )


def hooks(name: str) -> list[Callable[..., Any]]:
    """The sections' functions of this name."""
    return [getattr(module, name) for module in modules_of(__name__) if hasattr(module, name)]
