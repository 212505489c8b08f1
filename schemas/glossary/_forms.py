"""Shorthands for the kinds of column that recur."""

from skywave.schemas.declarations import Column


def row_id(name: str, thing: str) -> Column:
    return Column(name, "int64", f"Number of {thing}, unique within a run", low=0)


def label(name: str, meaning: str, *choices: str) -> Column:
    return Column(name, "text", meaning, choices=choices)


def count(name: str, meaning: str, symbol: str = "", low: int = 0, high: int = 127) -> Column:
    return Column(name, "int8" if high <= 127 else "int32", meaning, "", symbol, low, high)


def ratio(name: str, meaning: str, symbol: str, low: float, high: float) -> Column:
    return Column(name, "float32", meaning, "", symbol, low, high)


def angle(name: str, meaning: str, symbol: str, low: float, high: float) -> Column:
    return Column(name, "float32", meaning, "degrees", symbol, low, high)


def latitude(name: str, meaning: str) -> Column:
    return Column(name, "float64", meaning, "degrees north", "", -90, 90)


def longitude(name: str, meaning: str) -> Column:
    return Column(name, "float64", meaning, "degrees east", "", -180, 180)


def bearing(name: str, meaning: str) -> Column:
    return Column(name, "float64", meaning, "degrees from true north", "", 0, 360)


def length(name: str, meaning: str, symbol: str, high: float = 60_000) -> Column:
    return Column(name, "float32", meaning, "km", symbol, 0, high)


def frequency(name: str, meaning: str, symbol: str, high: float = 200) -> Column:
    return Column(name, "float32", meaning, "MHz", symbol, 0, high)


def decibels(name: str, meaning: str, symbol: str, unit: str = "dB") -> Column:
    """A level. It has no bounds: results below −1000 dB are real outputs of the formulas."""
    return Column(name, "float32", meaning, unit, symbol)


def loss(name: str, meaning: str, symbol: str, high: float | None = None) -> Column:
    return Column(name, "float32", meaning, "dB", symbol, 0, high)


def percentage(name: str, meaning: str, symbol: str = "") -> Column:
    return Column(name, "float32", meaning, "%", symbol, 0, 100)
