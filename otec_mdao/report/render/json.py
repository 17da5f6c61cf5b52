"""The one object that `--json` prints."""

import json
import math
from typing import Any

JSON_FORMAT = 1


def print_json(**members: Any) -> None:
    """Print one strict JSON object, in which a number that is not finite is null."""
    whole = {"format": JSON_FORMAT, "status": "ok", "warnings": []} | members
    print(json.dumps(_finite(whole), indent=1))


def _finite(data: Any) -> Any:
    if isinstance(data, dict):
        return {key: _finite(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [_finite(each) for each in data]
    return None if isinstance(data, float) and not math.isfinite(data) else data
