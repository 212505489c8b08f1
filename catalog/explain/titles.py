"""A row's label in words."""

from collections.abc import Iterator, Mapping
from typing import Any

from skywave.catalog.rows.stored import Row
from skywave.schemas.values import Month

_FORMS = {
    "hour_utc": "{:0>2} UTC",
    "frequency_mhz": "{} MHz",
    "frequency_khz": "{} kHz",
    "r12": "R12 {}",
    "month": "{}",
}
_NAMED_POINTS = ("M", "T+1000", "R-1000", "T+d0/2", "R-d0/2")


def readable(label: Mapping[str, Any]) -> Row:
    """A month with its year, and a mode as 2F2."""
    label = dict(label)
    for name in list(label):
        if name.endswith("month") and isinstance(label[name], int):
            label[name] = str(Month(label.pop(name.replace("month", "year"), None), label[name]))
    if "layer" in label and "hops" in label:
        label["mode"] = f"{label.pop('hops')}{label.pop('layer')}"
    return label


def phrases(label: Mapping[str, Any]) -> Iterator[str]:
    for name, value in readable(label).items():
        if isinstance(value, bool):
            value = "yes" if value else "no"
        if value is not None:
            text = f"{value:.7g}" if isinstance(value, float) else value
            yield _FORMS.get(name, f"{name.replace('_', ' ')} {{}}").format(text)


def apart_from(label: Mapping[str, Any], *said: Mapping[str, Any]) -> str:
    """What a label adds to those that are already said, such as `mode 2F2`."""
    own = {
        name: value
        for name, value in label.items()
        if not any(name in one and one[name] == value for one in said)
    }
    parts = {"layer": "hops", "hops": "layer", "month": "year", "ordinal": "point"}
    kept = {*own, *(whole for part, whole in parts.items() if part in own)}
    if label.get("point") in _NAMED_POINTS:
        kept -= {"ordinal"} if "layer" in label else {"ordinal", "hops"}
    elif "ordinal" not in label:  # What several points share names none of them.
        kept.discard("point")
    return ", ".join(phrases({name: value for name, value in label.items() if name in kept}))
