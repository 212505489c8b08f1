"""P.1147: paths, their sections, their nights and their rays."""

import numpy as np
import pandas as pd

from skywave.schemas.lfmf_methods import LONGEST_KM, SHORTEST_KM, LfmfMethod
from skywave.transforms.arrays import Bools, Floats, Ints, wrap
from skywave.transforms.engine.step import step
from skywave.transforms.geometry.great_circle import travel
from skywave.transforms.p533.steps._conditions import zenith_and_foe
from skywave.transforms.p1147 import losses, night, path
from skywave.transforms.rows import Rows, choices, frame, spread


def in_range(paths: Rows) -> Bools:
    return np.asarray(paths.out_of_range < 0)


def years(epochs: pd.DataFrame, epoch: Rows, undated_year: int) -> Ints:
    return epochs["year"].to_numpy(np.int64, na_value=undated_year).take(epoch.positions)


@step
def lfmf_paths(lfmf_circuits: pd.DataFrame) -> pd.DataFrame:
    end = Rows(lfmf_circuits)
    distance, tx_bearing, rx_bearing = path.ground_path(
        end.tx_lat, end.tx_lon, end.rx_lat, end.rx_lon
    )
    mid_lat, mid_lon = travel(end.tx_lat, end.tx_lon, tx_bearing, distance / 2)
    fault = np.select([distance < SHORTEST_KM, distance > LONGEST_KM], [0, 1], -1)
    return frame(
        lfmf_circuit_id=end.lfmf_circuit_id,
        lfmf_band=choices("lfmf_band", (end.frequency_khz > path.HIGHEST_LF_KHZ).astype(np.int8)),
        distance_km=distance,
        tx_bearing_deg=tx_bearing,
        rx_bearing_deg=rx_bearing,
        mid_lat=mid_lat,
        mid_lon=mid_lon,
        mid_geomagnetic_lat_deg=path.geomagnetic_latitude(mid_lat, mid_lon),
        out_of_range=choices("out_of_range", fault),
    )


@step
def lfmf_sections(
    lfmf_circuits: pd.DataFrame,
    lfmf_paths: pd.DataFrame,
    lfmf_europe: pd.DataFrame,
    lfmf_method: LfmfMethod,
) -> pd.DataFrame:
    way, corner = Rows(lfmf_paths), Rows(lfmf_europe)
    counts = np.where(in_range(way), 1 + (way.distance_km > losses.ONE_SECTION_KM), 0)
    owner, section = spread(counts, 1)
    way = way.take(owner)
    end = way.join(lfmf_circuits)
    along_km = way.distance_km * (section - 0.5) / counts[owner]
    lat, lon = travel(end.tx_lat, end.tx_lon, way.tx_bearing_deg, along_km)
    phi = path.geomagnetic_latitude(lat, lon)
    in_europe = path.within(lat, lon, corner.lat, corner.lon)
    root_law = end.frequency_khz > lfmf_method.root_law_above_khz
    return frame(
        lfmf_circuit_id=way.lfmf_circuit_id,
        path_section=section,
        lat=lat,
        lon=lon,
        geomagnetic_lat_deg=phi,
        in_europe=in_europe,
        loss_coefficient=losses.loss_coefficient(phi, end.frequency_khz, root_law),
        solar_factor=losses.solar_factor(phi, in_europe, way.holds("lfmf_band", "LF")),
    )


@step
def lfmf_sun(
    lfmf_nights: pd.DataFrame,
    lfmf_circuits: pd.DataFrame,
    lfmf_paths: pd.DataFrame,
    epochs: pd.DataFrame,
    lfmf_method: LfmfMethod,
) -> pd.DataFrame:
    nights = Rows(lfmf_nights)
    nights = nights.where(in_range(nights.join(lfmf_paths)))
    end, way, epoch = nights.join(lfmf_circuits), nights.join(lfmf_paths), nights.join(epochs)
    day = night.mid_month_day(years(epochs, epoch, lfmf_method.undated_year), epoch.month)
    sunset_lat, sunset_lon, sunset = _governing(night.SUNSET, end, way, day)
    sunrise_lat, sunrise_lon, sunrise = _governing(night.SUNRISE, end, way, day)
    return frame(
        lfmf_night_id=nights.lfmf_night_id,
        sunset_lat=sunset_lat,
        sunset_lon=sunset_lon,
        sunset_utc=wrap(sunset, 24),
        sunrise_lat=sunrise_lat,
        sunrise_lon=sunrise_lon,
        sunrise_utc=wrap(sunrise, 24),
        night_h=sunrise + 24 - sunset,
        reference_time_utc=wrap(sunset + night.REFERENCE_AFTER_SUNSET_H, 24),
    )


def _governing(event: int, end: Rows, way: Rows, day: Ints) -> tuple[Floats, Floats, Floats]:
    """Where a path's sunset or sunrise is taken, and its time there, which is null if none."""
    at_tx, at_rx = (
        night.universal_time(night.sun_event(lat, lon, day, event).local_time, lon, end.tx_lon)
        for lat, lon in ((end.tx_lat, end.tx_lon), (end.rx_lat, end.rx_lon))
    )
    tx_governs = at_tx > at_rx if event == night.SUNSET else at_tx < at_rx
    along_km = night.governing_distance(way.distance_km, tx_governs)
    lat, lon = travel(end.tx_lat, end.tx_lon, way.tx_bearing_deg, along_km)
    local_time, occurs = night.sun_event(lat, lon, day, event)
    return lat, lon, np.where(occurs, night.universal_time(local_time, lon, end.tx_lon), np.nan)


@step
def lfmf_rays(
    lfmf_sun: pd.DataFrame,
    lfmf_nights: pd.DataFrame,
    lfmf_circuits: pd.DataFrame,
    lfmf_paths: pd.DataFrame,
    epochs: pd.DataFrame,
    mid_month_sun: pd.DataFrame,
) -> pd.DataFrame:
    sun = Rows(lfmf_sun)
    nights = sun.join(lfmf_nights)
    end, way = nights.join(lfmf_circuits), nights.join(lfmf_paths)
    midnight = wrap(-way.mid_lon / 15, 24)
    hour = np.where(np.isnan(sun.reference_time_utc), midnight, sun.reference_time_utc)
    _, foe = zenith_and_foe(
        way.mid_lat, way.mid_lon, nights.join(epochs), mid_month_sun, sun.positions, hour
    )
    penetration = path.penetration_frequency(1000 * foe, way.distance_km)
    passes_e = (end.frequency_khz > penetration) & ~end.holds("given_layer", "E")
    off_f = passes_e | end.holds("given_layer", "F")
    height = np.where(off_f, path.F_HEIGHT_KM, path.E_HEIGHT_KM)
    return frame(
        lfmf_night_id=sun.lfmf_night_id,
        foe_mhz=foe,
        penetration_khz=penetration,
        reflecting_layer=choices("reflecting_layer", off_f.astype(np.int8)),
        elevation_deg=path.elevation(way.distance_km, height),
        slant_distance_km=path.slant_distance(way.distance_km, height),
    )
