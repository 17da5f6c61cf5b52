from pathlib import Path

from otec_mdao.results.record import FIELDS, write_record
from otec_mdao.results.result import Result


def write_result(database: Path, result: Result) -> None:
    write_record(database, {name: getattr(result, name) for name in FIELDS})
