"""Time the antenna gains that a world map, a broadcast season and a LUF scan ask for."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import product

import numpy as np

from skywave.schemas.antennas import ANTENNA_MODEL
from skywave.transforms.antennas import gain_dbi

FAMILIES = ["HR 4/4/1", "dipole", "whip", "HQ 1/0.3", "RH 150/68/35", "LPH 18/35/20/25/2/20/300"]


@contextmanager
def timed(label: str) -> Iterator[None]:
    start = time.thread_time()
    yield
    print(f"{time.thread_time() - start:6.2f} s  {label}")


def main() -> None:
    random = np.random.default_rng(0)
    azimuth = random.uniform(0, 360, 120_000).astype(np.float32)
    elevation = random.uniform(0, 90, 120_000).astype(np.float32)
    frequency = np.resize(np.linspace(5, 23, 10), 120_000)
    for written in FAMILIES:
        model = ANTENNA_MODEL.validate_python(written)
        with timed(f"{written}: 12 million gains at 10 frequencies"):
            for _ in range(100):
                gain_dbi(model, frequency, azimuth, elevation)
        with timed(f"{written}: 281 frequencies"):
            gain_dbi(model, np.linspace(2, 30, 281), 0, 10)

    with timed("200 curtains at 10 frequencies each: 10 million gains in 4,000 calls"):
        for wide, high, design_mhz in product([2, 4], [2, 4], np.linspace(6, 20, 50)):
            keys = {"type": f"HR {wide}/{high}/0.8", "design_frequency_mhz": design_mhz}
            model = ANTENNA_MODEL.validate_python(keys)
            band = np.resize(design_mhz * np.linspace(0.7, 1.4, 10), 2500)
            for _ in range(20):
                gain_dbi(model, band, azimuth[:2500], elevation[:2500])


if __name__ == "__main__":
    main()
