"""Temporary folders, for the copies of users' frames and for files that are made before they are saved."""

import shutil
import tempfile
import weakref
from pathlib import Path

_OPEN: "weakref.WeakValueDictionary[Path, Scratch]" = weakref.WeakValueDictionary()


class Scratch:
    """A temporary folder, which goes when the last reference to it does."""

    def __init__(self) -> None:
        self.path = Path(tempfile.mkdtemp(prefix="otec-")).resolve()
        self.remove = weakref.finalize(self, shutil.rmtree, self.path, ignore_errors=True)
        _OPEN[self.path] = self

    def copy_to(self, target: Path) -> None:
        """Copy out the file that has the target's name. As a result's file, this keeps the folder."""
        shutil.copyfile(self.path / target.name, target)


def scratch_of(source: object) -> Scratch | None:
    """The scratch folder that holds a file, if one does."""
    return _OPEN.get(source.parent) if isinstance(source, Path) else None
