"""P.533 §9: S/N across the whole band, in which the LUF is sought."""

import numpy as np
import pandas as pd

from skywave.schemas.methods import Method
from skywave.transforms.arrays import Bools
from skywave.transforms.engine.evaluate import evaluate
from skywave.transforms.engine.step import rerunning, row_ids, step
from skywave.transforms.p533.steps._circuits import circuit_hours
from skywave.transforms.positions import run_starts
from skywave.transforms.rows import Rows, frame

SCAN_MHZ = np.arange(20, 301) / 10
SCAN_STEPS = (
    "mode_selection",
    "mode_losses",
    "mode_signals",
    "long_path_signals",
    "signals",
    "noise",
    "snr",
)
_HOURS_AT_ONCE = 300


@step
@rerunning(*SCAN_STEPS)
def snr_scans(
    planned_circuits: pd.DataFrame,
    snr: pd.DataFrame,
    epochs: pd.DataFrame,
    path_ends: pd.DataFrame,
    paths: pd.DataFrame,
    path_hours: pd.DataFrame,
    path_mufs: pd.DataFrame,
    points: pd.DataFrame,
    magnetic_field: pd.DataFrame,
    ionosphere: pd.DataFrame,
    lowest_modes: pd.DataFrame,
    modes: pd.DataFrame,
    mode_mufs: pd.DataFrame,
    absorption: pd.DataFrame,
    fixed_losses: pd.DataFrame,
    long_paths: pd.DataFrame,
    reference_frequencies: pd.DataFrame,
    fading_deciles: pd.DataFrame,
    transmitters: pd.DataFrame,
    antennas: pd.DataFrame,
    tx_antennas: pd.DataFrame,
    rx_antennas: pd.DataFrame,
    elevation_limits: pd.DataFrame,
    noise_maps: pd.DataFrame,
    noise_curves: pd.DataFrame,
    noise_environments: pd.DataFrame,
    bandwidths: pd.DataFrame,
    method: Method,
) -> pd.DataFrame:
    """Puts the scan's requests through the ordinary steps, whose other inputs these are.

    It knows no required S/N, so one scan serves every grade of service, now and in later runs.
    """
    given = {name: rows for name, rows in locals().items() if name not in ("snr", "method")}
    every_hour, pieces = circuit_hours(Rows(snr), planned_circuits), []
    for start in range(0, len(every_hour), _HOURS_AT_ONCE):
        hour = every_hour.take(np.arange(start, min(start + _HOURS_AT_ONCE, len(every_hour))))
        owner, place = np.nonzero(_served(hour, tx_antennas) & _served(hour, rx_antennas))
        requests = frame(
            prediction_id=row_ids(0, len(owner)),
            path_hour_id=hour.path_hour_id[owner],
            circuit_id=hour.circuit_id[owner],
            frequency_mhz=SCAN_MHZ[place],
        )
        made = evaluate(given | {"requests": requests}, {"method": method}, SCAN_STEPS)
        pieces.append(made["snr"][["path_hour_id", "circuit_id", "frequency_mhz", "snr_db"]])
    return pd.concat(pieces, ignore_index=True)


def _served(hour: Rows, installations: pd.DataFrame) -> Bools:
    """For each row and frequency of the scan, whether the row's circuit has an antenna for it."""
    band = Rows(installations)
    band = band.where(np.isin(band.circuit_id, hour.circuit_id))
    within = (band.from_mhz[:, None] <= SCAN_MHZ) & (band.to_mhz[:, None] >= SCAN_MHZ)
    starts = run_starts(band.circuit_id)
    by_circuit = np.logical_or.reduceat(within, starts)
    return np.asarray(by_circuit[np.searchsorted(band.circuit_id[starts], hour.circuit_id)])
