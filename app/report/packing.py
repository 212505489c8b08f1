"""Data in the forms that `page/data.js` unpacks."""

import base64
import json
import zlib
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from skywave.schemas.glossary import GLOSSARY

MISSING = -32768


def decimals_of(name: str) -> int | None:
    """A result is stored as it is shown, so it is rounded once. None for settings and labels."""
    column = GLOSSARY.get(name)
    if column is None or not column.kind.startswith("float"):
        return None
    if column.unit in ("degrees north", "degrees east"):
        return 2
    if name == "luf_mhz" or column.unit.startswith(("dB", "%", "degrees", "km", "min")):
        return 1
    return None if column.kind == "float64" else 2 if column.unit else 3


def columns(rows: pd.DataFrame) -> dict[str, list[Any]]:
    """A table as a list for each column."""
    return {name: _values(name, rows[name]) for name in rows.columns}


def _values(name: str, values: "pd.Series[Any]") -> list[Any]:
    if values.dtype.kind == "f":
        values = values.astype("float64").round(decimals_of(name) or 6) + 0.0
    return values.astype(object).where(values.notna(), None).tolist()


def tenths(values: NDArray[np.float32]) -> str:
    """In 16 bits each. Neighbours are alike, so their differences compress well."""
    whole = np.nan_to_num(
        np.rint(values * np.float64(10)).clip(MISSING + 1, -MISSING - 1), nan=MISSING
    )
    steps = np.diff(whole.astype("<i2").ravel(), prepend=np.int16(0))
    low_bytes_then_high = steps.view(np.uint8).reshape(-1, 2).T
    return _squeezed(low_bytes_then_high.tobytes())


def packed(data: object) -> str:
    """As Base64, in which no name of a user's can be taken for HTML."""
    return _squeezed(json.dumps(data, separators=(",", ":"), allow_nan=False).encode())


def _squeezed(content: bytes) -> str:
    return base64.b64encode(zlib.compress(content, 5)).decode()
