"""P.1147 §2.4: the magnetic field at each end of an MF path. The definition does the rest."""

import numpy as np
import pandas as pd

from skywave.schemas.lfmf_methods import LfmfMethod
from skywave.transforms.engine.step import step
from skywave.transforms.p1147 import igrf
from skywave.transforms.positions import spread
from skywave.transforms.rows import Rows, choices, code, frame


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
    owner, terminal = spread(2 * ((way.out_of_range < 0) & way.holds("lfmf_band", "MF")))
    night, at_tx = Rows(lfmf_nights, owner), terminal == code("terminal", "tx")
    dated = epochs.assign(year=epochs["year"].to_numpy(np.int64, na_value=lfmf_method.undated_year))
    end, epoch = night.join(lfmf_circuits), night.join(dated)
    wanted = epoch.year + (epoch.month - 0.5) / 12
    field_epoch = np.clip(wanted, *igrf.years_covered())
    dip, declination = igrf.dip_and_declination(
        np.where(at_tx, end.tx_lat, end.rx_lat),
        np.where(at_tx, end.tx_lon, end.rx_lon),
        field_epoch,
    )
    return frame(
        lfmf_night_id=night.lfmf_night_id,
        terminal=choices("terminal", terminal),
        field_epoch=field_epoch,
        field_epoch_held=field_epoch != wanted,
        ground_dip_deg=dip,
        magnetic_declination_deg=declination,
    )
