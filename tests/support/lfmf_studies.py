"""Small LF/MF studies."""

import math

from helpers import tables_of

KM_PER_DEGREE = math.radians(6371.009)


def lfmf_study(*circuits, **section):
    named = [{"name": f"c{number:04}", **circuit} for number, circuit in enumerate(circuits)]
    return {"name": "lfmf", "months": "2027-01", "r12": 70, "lfmf": {"circuits": named, **section}}


def circuit(tx, rx, khz=1000, **keys):
    return {"from": list(tx), "to": list(rx), "frequency_khz": khz, **keys}


def on_dipole_meridian(phi, km, khz=1000, **keys):
    """A circuit whose mid-point has the geomagnetic latitude `phi`, in America."""
    lat, half = phi - 11.5, km / 2 / KM_PER_DEGREE
    return circuit((lat - half, -69), (lat + half, -69), khz, **keys)


def table_of(name, *circuits, **section):
    return tables_of(lfmf_study(*circuits, **section), name)[name]
