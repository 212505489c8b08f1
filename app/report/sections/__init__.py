"""The report's data. A section is None where the run holds nothing for it."""

from skywave.report.packing import columns, decimals_of
from skywave.report.sections import circuits, collisions, lfmf, lineage, maps, networks, provenance
from skywave.report.source import Allowance, Section, Source
from skywave.schemas.glossary import GLOSSARY


def gather(source: Source, allowance: Allowance) -> Section:
    return {
        "circuits": circuits.circuits(source, allowance),
        "lfmf": lfmf.lfmf(source, allowance),
        "maps": maps.maps(source, allowance),
        "networks": networks.networks(source, allowance),
        "collisions": collisions.collisions(source, allowance),
        "interference": collisions.interference(source, allowance),
        "lineage": lineage.lineage(source.run),
        "provenance": provenance.provenance(source, allowance),
        "epochs": columns(source.rows("select epoch_id, year, month, r12 from epochs order by 1")),
        "left_out": allowance.left_out,
        "glossary": {
            name: {
                "meaning": column.meaning,
                "symbol": column.symbol,
                "unit": column.unit,
                "decimals": decimals_of(name),
            }
            for name, column in GLOSSARY.items()
        },
    }
