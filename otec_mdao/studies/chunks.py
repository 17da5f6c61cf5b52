"""Studies in chunks, each saved as it is finished, so that an interrupted one can be resumed."""

import contextlib
import hashlib
import io
import json
import os
import re
import shutil
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sized
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from otec_mdao import __version__
from otec_mdao.case.case import Case
from otec_mdao.case.write import case_text
from otec_mdao.core.caller import option
from otec_mdao.core.currency import Currency
from otec_mdao.core.errors import InputError, NoPlantError
from otec_mdao.core.messages import as_data, from_data
from otec_mdao.core.variable import Variable
from otec_mdao.results.folder import (
    UNFINISHED,
    ResultFolder,
    check_not_in_use,
    claim_folder,
    naming_folder,
)
from otec_mdao.results.lock import LOCK_FILES, locked
from otec_mdao.results.point_cases import PointCases
from otec_mdao.results.points import Points
from otec_mdao.studies.cluster import Execution, Mapper, open_mapper

Progress = Callable[[int, int], None]
"""Takes the chunks finished, and their total."""

_OURS = re.compile(r"draft|workers|(digest|publishing)(\.part)?|chunk-\d+\.(npz|part)")
"""What a study keeps in its store, beside the lock. Anything else there is the user's."""


@dataclass
class Study:
    """A study's folder while it runs. Its final files are written into `draft`."""

    path: Path
    draft: Path
    store: Path
    mapper: Mapper
    cases: PointCases
    """Takes the finished rows, for the case database."""

    def run(
        self,
        work: Callable[[Any], Points],
        chunks: Iterable[Any],
        progress: Progress | None = None,
        total: int | None = None,
    ) -> Iterator[Points]:
        """Do each chunk that is not yet saved; then give all their points, in order, one at a time.

        `work` and the chunks must pickle. How a study is cut into chunks must not depend on the
        workers, so that its results do not either. Chunks made as they are needed have a `total`.
        """
        files: list[Path] = []
        total, done = len(chunks) if isinstance(chunks, Sized) else total or 0, 0

        def advance(count: int) -> None:
            nonlocal done
            done += count
            if progress:
                progress(done, max(total, done))

        def missing() -> Iterator[tuple[int, Any]]:
            for index, chunk in enumerate(chunks):
                files.append(self.store / f"chunk-{index}.npz")
                if _is_whole(files[-1]):
                    advance(1)
                else:
                    yield index, chunk

        advance(0)
        for index, packed in self.mapper(partial(_packed, work), missing()):
            _save(files[index], packed)
            advance(1)
        return map(_unpack, files)


def fingerprint(case: Case, *inputs: Any) -> str:
    """A digest of all that a study's results depend on. `inputs` are files, arrays or plain data."""
    digest = hashlib.sha256(f"{__version__} {case_text(case, '')} {case.values}".encode())
    for each in inputs:
        if isinstance(each, Path):
            with each.open("rb") as file:
                digest.update(hashlib.file_digest(file, "sha256").digest())
        elif isinstance(each, np.ndarray) and each.dtype.kind != "O":
            digest.update(each.tobytes())
        else:
            digest.update(
                json.dumps(
                    each, default=lambda x: x.tolist() if isinstance(x, np.ndarray) else str(x)
                ).encode()
            )
    return digest.hexdigest()


@contextlib.contextmanager
def study_folder(out: Path | None, name: str, digest: str, execution: Execution) -> Iterator[Study]:
    """The folder and the workers of a study. If it stops early, its finished chunks stay for `--resume`."""
    if out is not None:
        check_not_in_use(out)
        _check_unfinished(out, digest, execution.resume)
    path, made = claim_folder(out, name)
    store = (path / UNFINISHED).resolve()
    try:
        store.mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(
            f"cannot write into {path}: {error.strerror}. Choose another folder with {option('out')}."
        ) from None
    with naming_folder(path), contextlib.ExitStack() as lock:
        lock.enter_context(locked(store))
        try:
            _save(store / "digest", digest.encode())
            shutil.rmtree(store / "draft", ignore_errors=True)
            (store / "draft").mkdir()
            cases = PointCases(execution.cases)
            with open_mapper(execution, store / "workers") as mapper:
                yield Study(path, store / "draft", store, mapper, cases)
            stamps = {each.name: _stamp(each) for each in (store / "draft").iterdir()}
            _save(store / "publishing", json.dumps(stamps).encode())
            ResultFolder(path, store / "draft").publish()
        except BaseException as error:
            shutil.rmtree(store / "draft", ignore_errors=True)
            if any(store.glob("chunk-*.npz")) and not isinstance(error, NoPlantError):
                error.add_note(
                    "The finished chunks are kept: repeat the command with "
                    f"{option('out')} {path} {option('resume')}."
                )
            else:
                lock.close()  # Windows removes no open file
                _remove(store, made)
            raise
    _remove(store, ())


def _check_unfinished(out: Path, digest: str, resume: bool) -> None:
    store = out / UNFINISHED
    if os.path.lexists(out / "cases.sql"):
        return
    if not os.path.isfile(stored := store / "digest"):
        if taken := [each for each in _kept(store) if each.name != "digest.part"]:
            raise InputError(
                f"{taken[0]} is in the way, and is kept. Choose another {option('out')}."
            )
        return
    if not resume:
        raise InputError(
            f"{out} holds an unfinished study. Add {option('resume')} to finish it, "
            f"or choose another {option('out')}."
        )
    if stored.read_bytes() != digest.encode():
        raise InputError(
            f"cannot resume {out}: the case, the input or this program has changed since it was begun. "
            f"Put that back, or start afresh with another {option('out')}."
        )
    # Only a stop in the middle of publishing leaves these, and they are made again from the chunks.
    with contextlib.suppress(FileNotFoundError):
        stamps = json.loads((store / "publishing").read_bytes())
        for each in out.iterdir():
            if stamps.get(each.name) == _stamp(each):
                _delete(each)


def _stamp(path: Path) -> list[int]:
    """What a rename keeps and an edit changes."""
    return [path.lstat().st_size, path.lstat().st_mtime_ns]


def _kept(store: Path) -> list[Path]:
    return [each for each in store.glob("*") if _OURS.fullmatch(each.name)]


def _delete(path: Path) -> None:
    shutil.rmtree(path, ignore_errors=True)
    with contextlib.suppress(OSError):
        path.unlink()


def _remove(store: Path, made: Iterable[Path]) -> None:
    for each in (*_kept(store), *(store / name for name in LOCK_FILES)):
        _delete(each)
    for each in (store, *made):
        with contextlib.suppress(OSError):
            each.rmdir()


def _save(path: Path, content: bytes) -> None:
    draft = path.with_suffix(".part")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _is_whole(file: Path) -> bool:
    """Whether a chunk is there and matches its checksums, which a power cut can break."""
    try:
        with zipfile.ZipFile(file) as archive:
            return archive.testzip() is None
    except (OSError, zipfile.BadZipFile):
        return False


def _packed(work: Callable[[Any], Points], chunk: Any) -> bytes:
    points = work(chunk)
    arrays: dict[str, Any] = {}
    for index, values in enumerate(points.values.values()):
        arrays[f"value{index}"] = values[:1] if values.strides == (0,) else values
    texts = {}
    for index, (name, cells) in enumerate(points.labels.items()):
        if isinstance(cells, np.ndarray) and cells.dtype.kind not in "OU":
            arrays[f"label{index}"] = cells
        else:
            texts[name] = [each if isinstance(each, int | float) else str(each) for each in cells]
    plain = {
        "status": as_data(points.status),
        "values": list(points.values),
        "variables": {name: asdict(each) for name, each in points.variables.items()},
        "labels": list(points.labels),
        "texts": texts,
        "warnings": as_data(points.warnings),
    }
    for name, text in (("plain", json.dumps(plain)), ("rows", points.csv_rows)):
        arrays[name] = np.frombuffer(text.encode(), np.uint8)
    buffer = io.BytesIO()
    np.savez(buffer, **arrays)
    return buffer.getvalue()


def _unpack(file: Path) -> Points:
    with np.load(file, allow_pickle=False) as arrays:
        plain = json.loads(arrays["plain"].tobytes())
        count, texts = len(plain["status"]), plain["texts"]
        values = {name: arrays[f"value{index}"] for index, name in enumerate(plain["values"])}
        return Points(
            from_data(plain["status"]),
            {
                name: x if len(x) == count else np.broadcast_to(x, count)
                for name, x in values.items()
            },
            {
                name: Variable(
                    **each
                    | {
                        "limits": tuple(each["limits"]),
                        "currency": (own := each.get("currency")) and Currency(**own),
                    }
                )
                for name, each in plain["variables"].items()
            },
            {
                name: texts[name] if name in texts else arrays[f"label{index}"]
                for index, name in enumerate(plain["labels"])
            },
            from_data(plain["warnings"]),
            arrays["rows"].tobytes().decode(),
        )
