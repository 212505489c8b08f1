"""Annex 1 calls the method provisional in Region 2."""

import pytest
from helpers import macro

import skywave

INSIDE = {
    "Chicago": (42, -88), "Recife": (-8, -35), "Honolulu": (21, -158), "Attu": (53, 173),
    "Nuuk": (64, -52), "Tasiilaq": (65.6, -37.6), "Easter Island": (-27, -109),
    "Nome": (64.5, -165),
}  # fmt: skip
OUTSIDE = {
    "Reykjavik": (64, -22), "Azores": (38, -28), "Praia": (15, -23.5), "Anadyr": (64.7, 177.5),
    "Tahiti": (-17.5, -149.5), "Fiji": (-18, 178), "Tokyo": (36, 140), "Rome": (42, 12),
}  # fmt: skip


@pytest.mark.parametrize(("places", "expected"), [(INSIDE, 1), (OUTSIDE, 0)])
def test_the_bounds_of_region_2(places, expected):
    found = macro("in_region_2", *zip(*places.values(), strict=True))
    assert dict(zip(places, found, strict=True)) == dict.fromkeys(places, expected)


def test_a_path_there_has_the_caution():
    rows = skywave.predict((35, -90), (30, -85), month=1, r12=0, frequencies_mhz="1000 kHz")
    assert set(rows["cautions"]) == {"provisional in Region 2"}
