"""P.1147 §2.2 to §2.4: what happens at the two ends."""

import numpy as np
import pandas as pd

from skywave.schemas.lfmf_methods import LfmfMethod
from skywave.transforms.arrays import to_db
from skywave.transforms.engine.step import step
from skywave.transforms.p1147 import cymomotive_force, igrf, losses, sea_gain
from skywave.transforms.p1147.steps.paths import in_range, years
from skywave.transforms.rows import Rows, choices, code, frame, spans, spread


@step
def lfmf_cymomotive_forces(
    lfmf_rays: pd.DataFrame, lfmf_nights: pd.DataFrame, lfmf_transmitters: pd.DataFrame
) -> pd.DataFrame:
    ray = Rows(lfmf_rays)
    tx = ray.join(lfmf_nights).join(lfmf_transmitters)
    gv = np.where(ray.holds("reflecting_layer", "F"), tx.given_f_gv_db, tx.given_gv_db)
    power, stands_in = to_db(tx.power_kw), np.isnan(gv)
    gv[stands_in] = cymomotive_force.monopole_gain(
        tx.height_wavelengths[stands_in], ray.elevation_deg[stands_in]
    )
    return frame(
        lfmf_night_id=ray.lfmf_night_id,
        radiated_power_db=power,
        gv_db=gv,
        gv_is_stand_in=stands_in,
        cymomotive_force_db=cymomotive_force.cymomotive_force(power, gv, tx.gh_db),
    )


@step
def lfmf_sea_gains(
    lfmf_rays: pd.DataFrame,
    lfmf_nights: pd.DataFrame,
    lfmf_coasts: pd.DataFrame,
    lfmf_circuits: pd.DataFrame,
    lfmf_paths: pd.DataFrame,
) -> pd.DataFrame:
    ray = Rows(lfmf_rays)
    first, counts = spans(lfmf_coasts, lfmf_circuit_id=ray.join(lfmf_nights).lfmf_circuit_id)
    owner, position = spread(counts, first)
    ray, coast = ray.take(owner), Rows(lfmf_coasts, position)
    way, f = coast.join(lfmf_paths), coast.join(lfmf_circuits).frequency_khz
    is_lf, not_given = way.holds("lfmf_band", "LF"), np.isnan(coast.given_g0_db)
    own = sea_gain.coastal_gain(way.distance_km, ray.elevation_deg, f, is_lf)
    g0 = np.where(not_given, own, coast.given_g0_db)
    r1, r2 = sea_gain.reaches(g0, f, is_lf)
    c1 = sea_gain.inland_correction(g0, coast.s1_km, r1)
    c2 = sea_gain.channel_correction(g0, coast.s2_km, r2, coast.land_share)
    return frame(
        lfmf_night_id=ray.lfmf_night_id,
        terminal=choices("terminal", coast.terminal),
        g0_db=g0,
        g0_is_stand_in=not_given & ~sea_gain.limit_holds(way.distance_km, is_lf),
        r1_km=r1,
        r2_km=r2,
        c1_db=c1,
        c2_db=c2,
        terminal_sea_gain_db=sea_gain.sea_gain(g0, c1, c2),
    )


@step
def lfmf_polarisation(
    lfmf_nights: pd.DataFrame,
    lfmf_circuits: pd.DataFrame,
    lfmf_paths: pd.DataFrame,
    epochs: pd.DataFrame,
    lfmf_method: LfmfMethod,
) -> pd.DataFrame:
    igrf.require_model(lfmf_method.field_model)
    way = Rows(lfmf_nights).join(lfmf_paths)
    owner, terminal = spread(2 * (in_range(way) & way.holds("lfmf_band", "MF")))
    night, way, at_tx = (
        Rows(lfmf_nights, owner),
        way.take(owner),
        terminal == code("terminal", "tx"),
    )
    end, epoch = night.join(lfmf_circuits), night.join(epochs)
    wanted = years(epochs, epoch, lfmf_method.undated_year) + (epoch.month - 0.5) / 12
    field_epoch = np.clip(wanted, *igrf.years_covered())
    dip, declination = igrf.dip_and_declination(
        np.where(at_tx, end.tx_lat, end.rx_lat),
        np.where(at_tx, end.tx_lon, end.rx_lon),
        field_epoch,
    )
    bearing = np.where(at_tx, way.tx_bearing_deg, way.rx_bearing_deg)
    theta = losses.from_magnetic_east(bearing, declination)
    return frame(
        lfmf_night_id=night.lfmf_night_id,
        terminal=choices("terminal", terminal),
        field_epoch=field_epoch,
        field_epoch_held=field_epoch != wanted,
        ground_dip_deg=dip,
        magnetic_declination_deg=declination,
        from_magnetic_east_deg=theta,
        terminal_lp_db=losses.polarisation_loss(dip, theta),
    )
