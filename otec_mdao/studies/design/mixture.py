"""An ammonia-water plant's streams, and the temperatures along its exchangers."""

import numpy as np

from otec_mdao.components.mixture.glide_exchanger import GlideExchanger
from otec_mdao.components.part import Given
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.streams import AMMONIA_WATER, mixture_state
from otec_mdao.results.result import Result


def add_mixture_states(sheet: Flowsheet, result: Result) -> None:
    """Add `details["mixture"]`."""
    values = {name: np.float64(value) for name, value in result.values.items()}
    streams, glides = [], {}
    with np.errstate(all="ignore"):
        for stream in (each for each in sheet.streams if each.medium is AMMONIA_WATER):
            state = {key: values[name] for key, name in sheet.state_of(stream).items()}
            ends = {"from": stream.source.part, "to": stream.sink.part}
            streams.append(
                {key: sheet.members[str(part)].results for key, part in ends.items()}
                | {key: float(state[key]) for key in ("flow", "composition", "pressure")}
                | {key: float(value) for key, value in vars(mixture_state(state)).items()}
            )
        for link in sheet.links:
            if isinstance(link.part, GlideExchanger):
                given = Given(**{local: values[name] for local, name in link.inputs.items()})
                curves = np.array(link.part.follow(given)[1:], float).tolist()
                glides[link.part.role] = dict(zip(("share", "mixture", "gap"), curves, strict=True))
    if streams:
        result.details["mixture"] = {"streams": streams, "glides": glides}
