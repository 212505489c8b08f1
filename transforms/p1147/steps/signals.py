"""P.1147: the field strength at the reference time, at midday and at each hour."""

import numpy as np
import pandas as pd

from skywave.schemas.lfmf_methods import LfmfMethod
from skywave.transforms.arrays import Floats, Ints, log10
from skywave.transforms.engine.step import step
from skywave.transforms.p1147 import field_strength, losses, night
from skywave.transforms.rows import Rows, frame, spans, spread


def _sums(table: pd.DataFrame, column: str, **key: Ints) -> tuple[Floats, Ints]:
    """A column's sum over the rows with each key, and the number of those rows."""
    first, counts = spans(table, **key)
    owner, position = spread(counts, first)
    return np.bincount(owner, table[column].to_numpy()[position], len(counts)).astype(float), counts


@step
def lfmf_references(
    lfmf_rays: pd.DataFrame,
    lfmf_nights: pd.DataFrame,
    lfmf_circuits: pd.DataFrame,
    lfmf_paths: pd.DataFrame,
    lfmf_sections: pd.DataFrame,
    lfmf_cymomotive_forces: pd.DataFrame,
    lfmf_sea_gains: pd.DataFrame,
    lfmf_polarisation: pd.DataFrame,
    epochs: pd.DataFrame,
    lfmf_method: LfmfMethod,
) -> pd.DataFrame:
    ray = Rows(lfmf_rays)
    nights, p = ray.join(lfmf_nights), ray.slant_distance_km
    way = nights.join(lfmf_paths)
    phi, is_lf = way.mid_geomagnetic_lat_deg, way.holds("lfmf_band", "LF")
    root_law = nights.join(lfmf_circuits).frequency_khz > lfmf_method.root_law_above_khz
    band_constant = np.where(is_lf, lfmf_method.lf_constant_db, lfmf_method.mf_constant_db)

    gs, _ = _sums(lfmf_sea_gains, "terminal_sea_gain_db", lfmf_night_id=ray.lfmf_night_id)
    lp, _ = _sums(lfmf_polarisation, "terminal_lp_db", lfmf_night_id=ray.lfmf_night_id)
    k, sections = _sums(lfmf_sections, "loss_coefficient", lfmf_circuit_id=way.lfmf_circuit_id)
    b, _ = _sums(lfmf_sections, "solar_factor", lfmf_circuit_id=way.lfmf_circuit_id)
    a, spreading = field_strength.constant(phi, root_law, band_constant), 20 * log10(p)
    la = losses.absorption(k / sections, p, root_law)
    lr = losses.solar_loss(b, nights.join(epochs).r12, p / sections)
    e0 = field_strength.e0(gs, lp, a, spreading, la, lr)
    has_one_percent = ~is_lf & lfmf_method.gives_one_percent
    return frame(
        lfmf_night_id=ray.lfmf_night_id,
        constant_db=a,
        sea_gain_db=gs,
        lp_db=lp,
        spreading_db=spreading,
        loss_coefficient=k / sections,
        la_db=la,
        lr_db=lr,
        e0_300v_dbuv_m=e0,
        reference_field_strength_dbuv_m=ray.join(lfmf_cymomotive_forces).cymomotive_force_db + e0,
        excess10_db=field_strength.excess_10_pct(phi, is_lf),
        excess1_db=np.where(has_one_percent, field_strength.excess_1_pct(phi), np.nan),
    )


@step
def lfmf_midday(
    lfmf_references: pd.DataFrame, lfmf_nights: pd.DataFrame, lfmf_paths: pd.DataFrame
) -> pd.DataFrame:
    reference = Rows(lfmf_references)
    is_lf = reference.join(lfmf_nights).join(lfmf_paths).holds("lfmf_band", "LF")
    at_night = reference.reference_field_strength_dbuv_m
    mf = np.where(is_lf, np.nan, at_night + field_strength.MF_MIDDAY_DB)
    lowest, highest = (np.where(is_lf, at_night + db, np.nan) for db in field_strength.LF_MIDDAY_DB)
    return frame(
        lfmf_night_id=reference.lfmf_night_id,
        midday_field_strength_dbuv_m=mf,
        midday_field_strength10_dbuv_m=mf + field_strength.MIDDAY_10_PCT_DB,
        winter_midday_field_strength_dbuv_m=mf + field_strength.WINTER_MIDDAY_DB,
        lowest_midday_field_strength_dbuv_m=lowest,
        highest_midday_field_strength_dbuv_m=highest,
    )


@step
def lfmf_signals(
    lfmf_requests: pd.DataFrame, lfmf_references: pd.DataFrame, lfmf_sun: pd.DataFrame
) -> pd.DataFrame:
    reference = Rows(lfmf_references)
    first, counts = spans(lfmf_requests, lfmf_night_id=reference.lfmf_night_id)
    owner, position = spread(counts, first)
    request, reference = Rows(lfmf_requests, position), reference.take(owner)
    sun = request.join(lfmf_sun)
    after_sunset, after_sunrise = night.hours_into_night(
        request.hour_utc, sun.sunset_utc, sun.night_h
    )
    lt = np.where(np.isnan(sun.night_h), np.nan, night.hourly_loss(after_sunset, after_sunrise))
    median = reference.reference_field_strength_dbuv_m - lt
    at_night = np.where(lt < night.DAYTIME_LOSS_DB, median, np.nan)
    return frame(
        lfmf_prediction_id=request.lfmf_prediction_id,
        lfmf_night_id=request.lfmf_night_id,
        after_sunset_h=after_sunset,
        after_sunrise_h=after_sunrise,
        lt_db=lt,
        field_strength_dbuv_m=median,
        field_strength10_dbuv_m=at_night + reference.excess10_db,
        field_strength1_dbuv_m=at_night + reference.excess1_db,
    )
