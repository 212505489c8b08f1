"""The report's data. A section is None where the run holds nothing for it."""

from skywave.report.packing import columns
from skywave.report.sections import (
    antennas,
    circuits,
    collisions,
    frequency_sets,
    lfmf,
    lineage,
    maps,
    measurements,
    networks,
    over_time,
    own_tables,
    provenance,
)
from skywave.report.source import Allowance, Section, Source
from skywave.warehouse.manifest import Manifest


def gather(source: Source, allowance: Allowance, against: Manifest | None = None) -> Section:
    return {
        "comparison": against and over_time.comparison(source, allowance, against),
        "frequency_sets": frequency_sets.frequency_sets(source, allowance),
        "circuits": circuits.circuits(source, allowance),
        "measurements": measurements.measurements(source, allowance),
        "lfmf": lfmf.lfmf(source, allowance),
        "maps": maps.maps(source, allowance),
        "networks": networks.networks(source, allowance),
        "collisions": collisions.collisions(source, allowance),
        "interference": collisions.interference(source, allowance),
        "trend": over_time.trend(source, allowance),
        "antennas": antennas.antennas(source, allowance),
        "own": own_tables.own(source, allowance),
        "lineage": lineage.lineage(source.run),
        "provenance": provenance.provenance(source, allowance),
        "epochs": columns(source.rows("select epoch_id, year, month, r12 from epochs order by 1")),
        "left_out": allowance.left_out,
        "kept_to": [*source.circuits, *source.areas, *(source.months or ())],
    }
