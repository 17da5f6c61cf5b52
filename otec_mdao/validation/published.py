"""The published figures in the folder `data`."""

import csv
from importlib.resources import files


def published_text(name: str) -> str:
    """A data file's content."""
    return files(__package__).joinpath("data", name).read_text("utf-8")


def published_rows(name: str) -> list[dict[str, str]]:
    """A data file's rows, by heading. The comments at its top give their source."""
    lines = published_text(name).splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))
