"""An ammonia-water plant's streams, and the temperatures along its exchangers."""

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.components.glide_exchanger import GlideExchanger
from otec_mdao.mdao.part import Given
from otec_mdao.plants.mixture_cycles import KalinaCycle
from otec_mdao.plants.mixture_streams import streams_of
from otec_mdao.studies.result import Result


def extend(case: Case, result: Result) -> None:
    """Add `details["mixture"]`."""
    if not isinstance(case.plant(), KalinaCycle):
        return
    values = {name: np.float64(value) for name, value in result.values.items()}
    with np.errstate(all="ignore"):
        streams = [
            {
                "from": source,
                "to": sink,
                "flow": float(stream.flow),
                "composition": float(stream.composition),
                "pressure": float(stream.pressure),
            }
            | {name: float(value) for name, value in vars(stream.state).items()}
            for (source, sink), stream in streams_of(values).items()
        ]
        glides = {}
        for link in case.layout.links:
            if isinstance(link.part, GlideExchanger):
                given = Given(**{local: values[name] for local, name in link.inputs.items()})
                curves = np.array(link.part.follow(given)[1:], float).tolist()
                glides[link.part.role] = dict(zip(("share", "mixture", "gap"), curves, strict=True))
    result.details["mixture"] = {"streams": streams, "glides": glides}
