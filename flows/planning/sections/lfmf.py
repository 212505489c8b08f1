"""A study's LF and MF circuits, areas and separations."""

from dataclasses import replace
from functools import partial

import pandas as pd

from skywave.flows.planning.lfmf import lfmf_partitions
from skywave.flows.planning.work import Work
from skywave.schemas.lfmf_methods import LFMF_METHODS
from skywave.schemas.study import Study
from skywave.transforms.p1147.igrf import installed_model


def work(study: Study) -> Work | None:
    if study.lfmf is None or not (demands := study.lfmf_demands):
        return None
    corners = [(number, place.lat, place.lon) for number, place in enumerate(study.lfmf.europe)]
    europe = pd.DataFrame(corners, columns=["corner", "lat", "lon"])
    method = replace(LFMF_METHODS[study.lfmf.method], field_model=installed_model())
    named = pd.DataFrame({"lfmf_method": [method.name], "field_model": [method.field_model]})
    return Work(
        epochs={epoch for demand in demands for epoch in demand.slots.epochs},
        choices={"lfmf_method": method},
        partitions=partial(lfmf_partitions, demands),
        run_tables=lambda layout: {"lfmf_europe": europe, "lfmf_methods": named},
    )
