"""The channels that a transmission may be moved to."""

import math

from skywave.schemas.study import Study
from skywave.schemas.study.requirements import DESIGN_RATIO, Requirement
from skywave.schemas.study.schedule import Schedule
from skywave.schemas.study.transmissions import Transmission

RASTER_KHZ = 5
# A channel is advised only if it is at or below the HPF for this share of a row's point-minutes.
LEAST_BELOW_HPF_PCT = 50

Band = tuple[float, float]


def on_channel(rows: Transmission, channel_khz: float = 10_000) -> Transmission:
    """The default serves to find the airtime of rows that have no channel yet."""
    return tuple(one._replace(channel_khz=channel_khz, band_mhz=0) for one in rows)


def own_band(row: Requirement, schedule: Schedule) -> Band | None:
    """The band that it is in, or that it asks for."""
    if row.wants_channel:
        return schedule.band_called(row.band_mhz)
    return next((one for one in schedule.bands_khz if one[0] <= row.channel_khz <= one[1]), None)


def other_channels(
    rows: Transmission, study: Study, schedule: Schedule, same_band: bool = False
) -> dict[Band, list[float]]:
    """The channels of the raster that lie inside each band, and that all its antennas work on."""
    present, home = rows[0].channel_khz, own_band(rows[0], schedule)
    designs = [
        getattr(schedule.antennas[one.antenna], "design_frequency_mhz", None) for one in rows
    ]
    designs_khz = [1000 * mhz for mhz in designs if mhz]
    lowest = max(designs_khz, default=0) / DESIGN_RATIO
    highest = min(designs_khz, default=math.inf) * DESIGN_RATIO

    def usable(khz: float, band: Band) -> bool:
        listening = study.rx_antenna
        heard = not listening or any(a.from_mhz <= khz / 1000 <= a.to_mhz for a in listening)
        return khz != present and heard and (band == home or lowest <= khz <= highest)

    asked = {home}
    if rows[0].wants_channel and not same_band:
        asked |= {schedule.band_called(mhz) for mhz in rows[0].alternatives}
    bands = {}
    for band in schedule.bands_khz:
        steps = range(math.floor(band[0] / RASTER_KHZ) + 1, math.ceil(band[1] / RASTER_KHZ))
        if band in asked or not (same_band or rows[0].wants_channel):
            bands[band] = [khz for step in steps if usable(khz := float(step * RASTER_KHZ), band)]
    return {band: channels for band, channels in bands.items() if channels}
