"""The reference tables that ship in each subpackage's `data` folder."""

import hashlib
from functools import cache
from pathlib import Path

import pandas as pd
import pyarrow.parquet as pq

from skywave.schemas.tables import TABLES
from skywave.transforms.engine.step import InMemory, finish_in_memory


def reference_file(name: str) -> Path:
    [file] = Path(__file__).parents[1].glob(f"*/data/{name}.*")
    return file


@cache
def reference_hash(name: str) -> str:
    return hashlib.sha256(reference_file(name).read_bytes().replace(b"\r\n", b"\n")).hexdigest()


def reference_table(name: str) -> pd.DataFrame:
    return reference_rows(name).frame()


@cache
def reference_rows(name: str) -> InMemory:
    file = reference_file(name)
    rows = pd.read_csv(file) if file.suffix == ".csv" else pq.ParquetFile(file).read().to_pandas()
    return finish_in_memory(TABLES[name], rows)
