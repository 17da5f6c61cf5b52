"""The built-in cases. Listing them loads no model."""

from importlib.resources import files
from pathlib import Path


def builtin_cases() -> dict[str, Path]:
    """The file of each built-in case, by name, with the default first."""
    paths = (
        Path(str(each))
        for each in files("otec_mdao.cases").iterdir()
        if each.name.endswith(".yaml")
    )
    return {
        path.stem: path
        for path in sorted(paths, key=lambda path: (path.stem != "default", path.stem))
    }


def case_title(path: Path) -> str:
    """A built-in case's first line, which is a comment that says what it is."""
    return path.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ")
