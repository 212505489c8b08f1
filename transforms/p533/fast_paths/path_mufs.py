"""P.533 §3.1, §3.6 and §3.7: the path's basic and operational MUFs."""

import numpy as np

from skywave.schemas.methods import Method
from skywave.transforms.antennas.installed import Installed
from skywave.transforms.arrays import Floats
from skywave.transforms.engine.step import step
from skywave.transforms.geometry import sun
from skywave.transforms.many import Many
from skywave.transforms.overrides import overridden
from skywave.transforms.p533.fast_paths._joins import long_path_band
from skywave.transforms.p533.field_strength import BLEND_TO_KM
from skywave.transforms.p1239.deciles import decile_ratio
from skywave.transforms.p1240.operational import operational_ratio
from skywave.transforms.rows import Columns, Rows, columns, grid, scatter


@step
def muf_variability(
    path_hours: Rows,
    paths: Rows,
    points: Rows,
    reference_frequencies: Rows,
    epochs: Rows,
    muf_decile_ratios: Rows,
    method: Method,
) -> Columns:
    path, epoch = path_hours.join(paths), path_hours.join(epochs)
    far = path.distance_km > BLEND_TO_KM
    weaker = long_path_band(path_hours.where(far), reference_frequencies).join(points)
    lat, lon = path.mid_lat.copy(), path.mid_lon.copy()
    lat[far], lon[far] = weaker.lat, weaker.lon

    utc_h = sun.utc_time(path_hours.hour_utc, method.minute_past_hour)
    entry = (sun.season(epoch.month, lat), epoch.r12, lat, sun.local_time(utc_h, lon))
    axes = ("season", "r12_band", "abs_lat_deg", "time_block")
    return columns(
        path_hour_id=path_hours.path_hour_id,
        **{
            name: decile_ratio(grid(muf_decile_ratios, *axes, value=name), *entry)
            for name in ("lower_decile_ratio", "upper_decile_ratio")
        },
    )


@step
def path_mufs(
    path_hours: Rows,
    paths: Rows,
    modes: Rows,
    mode_mufs: Rows,
    muf_variability: Rows,
    reference_frequencies: Rows,
) -> Columns:
    its_modes = Many.of(path_hours, modes.having(mode_mufs), "path_hour_id")
    mode = its_modes.rows
    is_lowest = Many.runs(mode, mode.path_hour_id, mode.layer).ordinal == 0
    median = its_modes.largest(mode.basic_muf_mhz * is_lowest)
    lower, upper = its_modes.largest(mode.muf90_mhz), its_modes.largest(mode.muf10_mhz)

    far = path_hours.join(paths).distance_km > BLEND_TO_KM
    hour = path_hours.where(far)
    median[far], lower[far], upper[far] = _with_deciles(
        long_path_band(hour, reference_frequencies).fg_mhz, hour.join(muf_variability)
    )
    return columns(
        path_hour_id=path_hours.path_hour_id, basic_muf_mhz=median, muf90_mhz=lower, muf10_mhz=upper
    )


def _with_deciles(median: Floats, f2: Rows) -> tuple[Floats, Floats, Floats]:
    return median, median * f2.lower_decile_ratio, median * f2.upper_decile_ratio


@step
def operational_mufs(
    requests: Rows,
    transmitters: Rows,
    tx_antennas: Rows,
    antennas: Rows,
    path_hours: Rows,
    paths: Rows,
    midpoints: Rows,
    modes: Rows,
    mode_mufs: Rows,
    muf_variability: Rows,
    reference_frequencies: Rows,
    epochs: Rows,
    operational_ratios: Rows,
    own_operational_ratios: Rows,
) -> Columns:
    frequencies = Many.runs(requests, requests.path_hour_id, requests.circuit_id)
    circuit, hour = frequencies.parents, frequencies.parents.join(path_hours)
    peak_gain = frequencies.largest(Installed(requests, tx_antennas, antennas).peak_gain_dbi())
    eirp_dbw = 10 * np.log10(circuit.join(transmitters).power_kw) + 30 + peak_gain

    far = hour.join(paths).distance_km > BLEND_TO_KM
    near_hour, far_hour = hour.where(~far), hour.where(far)
    rop = operational_ratio(
        grid(operational_ratios, "high_power", "season", "daytime", value="operational_ratio"),
        eirp_dbw[~far],
        sun.season(near_hour.join(epochs).month, near_hour.join(paths).mid_lat),
        near_hour.join(midpoints).solar_zenith_deg,
    )
    rop = overridden(rop, circuit.where(~far), own_operational_ratios, "own_operational_ratio")
    rop = scatter(~far, rop)

    its_modes = Many.of(circuit, modes.having(mode_mufs), "path_hour_id")
    mode = its_modes.rows
    raised = np.where(mode.holds("layer", "F2"), its_modes.repeat(rop), 1)
    median, owf, hpf = (
        its_modes.largest(basic * raised)
        for basic in (mode.basic_muf_mhz, mode.muf90_mhz, mode.muf10_mhz)
    )
    median[far], owf[far], hpf[far] = _with_deciles(
        long_path_band(far_hour, reference_frequencies).fm_mhz, far_hour.join(muf_variability)
    )
    return columns(
        path_hour_id=circuit.path_hour_id,
        circuit_id=circuit.circuit_id,
        eirp_dbw=eirp_dbw,
        operational_ratio=rop,
        operational_muf_mhz=median,
        owf_mhz=owf,
        hpf_mhz=hpf,
    )
