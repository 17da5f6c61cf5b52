"""The options of `otec fetch`, as a download."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from otec_mdao.case.entries import Entry
from otec_mdao.case.selection import read_date
from otec_mdao.case.values import read_quantity
from otec_mdao.core.errors import InputError, shorten, suggest
from otec_mdao.core.variable import Variable
from otec_mdao.ocean.download.erddap import Request
from otec_mdao.ocean.download.fetch import COPERNICUS, KINDS, copernicus_command, fetch
from otec_mdao.ocean.download.transport import check_server
from otec_mdao.ocean.position import parse_position

_RADIUS = Variable("m", "Half the area's side", 50e3, limits=(1e3, 2e6), shown="km")


@dataclass(frozen=True)
class Fetched:
    """A file that was saved, or the command that would save it."""

    path: Path
    advice: str
    warnings: list[str]
    command: str = ""


def fetch_file(
    kind: str,
    at: str,
    server: str | None,
    dataset: str | None,
    variables: Sequence[str],
    radius: str | None,
    start: str | None,
    end: str | None,
    out: Path | None,
) -> Fetched:
    """Check the options as typed, and download."""
    kind, names = kind.strip().lower(), (*KINDS, "copernicus")
    if kind not in names:
        raise InputError(f"nothing to fetch is called '{shorten(kind)}'. {suggest(kind, names)}")
    is_copernicus = kind == "copernicus" or ((dataset or "").startswith("cmems_") and not server)
    usual, out = KINDS["grid" if is_copernicus else kind], out or Path(f"{kind}.nc")
    if not (dataset := dataset or (COPERNICUS if is_copernicus else usual.dataset)):
        raise InputError("A grid needs --dataset: the ID that the server's list of datasets shows.")
    if variables and kind == "argo":
        raise InputError("--variable is for grids; Argo's profiles come with all that is needed.")

    def typed(flag: str, text: str) -> Entry:
        return Entry(flag, text, "otec fetch", Path.cwd())

    first = read_date(typed("--start", start), is_end=False) if start else None
    last = read_date(typed("--end", end), is_end=True) if end else None
    if first is not None and last is not None and first > last:
        raise InputError("--start is after --end.")
    request = Request(
        usual.server if server is None else check_server(server),
        dataset,
        parse_position(at),
        read_quantity(typed("--radius", radius), _RADIUS) if radius else usual.radius,
        variables,
        first,
        last,
    )
    if is_copernicus:
        advice = (
            "Copernicus needs an account, so nothing was fetched. Run `pip install copernicusmarine` "
            f"and that command, then set {usual.use} to {out}."
        )
        unused = ["--server is not used for Copernicus."] if server else []
        return Fetched(out, advice, unused, copernicus_command(request, out))
    warnings = fetch(usual, request, out)
    advice = f"Saved {out.stat().st_size / 1e6:.2f} MB. In a case, set {usual.use} to {out}."
    return Fetched(out, advice, warnings)
