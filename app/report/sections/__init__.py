"""The report's data. A section is None where the run holds nothing for it."""

from skywave.report.packing import columns, decimals_of
from skywave.report.sections.circuits import circuits
from skywave.report.sections.collisions import collisions, interference
from skywave.report.sections.lfmf import lfmf
from skywave.report.sections.lineage import lineage
from skywave.report.sections.maps import maps
from skywave.report.sections.networks import networks
from skywave.report.sections.provenance import provenance
from skywave.report.source import Allowance, Section, Source
from skywave.schemas.glossary import GLOSSARY


def gather(source: Source, allowance: Allowance) -> Section:
    sections = (circuits, maps, networks, collisions, interference, lfmf, provenance)
    return {
        **{section.__name__: section(source, allowance) for section in sections},
        "lineage": lineage(source.run),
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
