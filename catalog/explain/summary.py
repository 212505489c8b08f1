"""An explanation's opening: where, when, the result, what carries it and what limits it."""

import calendar
from collections.abc import Iterator
from typing import Any

from skywave.catalog.explain.workings import Subject
from skywave.catalog.rows.stored import Row
from skywave.schemas.declarations import View
from skywave.schemas.methods import METHODS, Method

_LOSSES = {
    "li_db": "absorption",
    "lm_db": "being above the MUF",
    "lg_db": "reflection from the ground",
    "lh_db": "auroral and other effects",
    "tx_gain_dbi": "the transmitting antenna at that angle",
    "rx_gain_dbi": "the receiving antenna at that angle",
}
_NOISES = {
    "fa_atmospheric_db": "atmospheric",
    "fa_man_made_db": "man-made",
    "fa_galactic_db": "galactic",
}
_NIGHT_LOSSES = {
    "la_db": "absorption",
    "lt_db": "the time of day",
    "lp_db": "polarisation coupling",
    "lr_db": "solar activity",
}
_NOTABLE_DB = 1


def summary(subject: Subject) -> list[str]:
    """A row that is about no single prediction gets only what its table holds."""
    start, row = subject.start, subject.row
    plain = isinstance(start, View) and start.name in ("predictions", "lfmf_predictions")
    opening = [] if plain else [f"There is a row of {start.name} for each {start.grain}."]
    if signal := _one(subject, "signals", prediction_id=row.get("prediction_id")):
        return [*opening, *_hf(subject, signal)]
    if start.name == "lfmf_predictions":
        return list(_lfmf(subject))
    return [*opening, start.about]


def _all(subject: Subject, table: str, **wanted: Any) -> list[Row]:
    rows = subject.tables.get(table, ())
    return [row for row in rows if all(row[name] == value for name, value in wanted.items())]


def _one(subject: Subject, table: str, **wanted: Any) -> Row:
    return next(iter(_all(subject, table, **wanted)), {})


def _db(value: float) -> str:
    return f"{value:z.1f}".replace("-", "−")


def _when(epoch: Row, hour: int, minute: int = 0) -> str:
    month = f"{calendar.month_name[epoch['month']]} {epoch['year'] or ''}".strip()
    return f"{hour:02}:{minute:02} UTC in {month}, with a sunspot number (R12) of {epoch['r12']:g}"


def _hf(subject: Subject, signal: Row) -> Iterator[str]:
    own = {"prediction_id": signal["prediction_id"]}
    circuit = _one(subject, "circuits", circuit_id=signal["circuit_id"])
    hour = _one(subject, "path_hours", path_hour_id=signal["path_hour_id"])
    distance = _one(subject, "paths", path_id=hour["path_id"])["distance_km"]
    ends = [circuit["tx_station"], circuit["rx_station"]]
    between = " from {} to {}".format(*ends) if all(ends) else ""
    epoch = _one(subject, "epochs", epoch_id=hour["epoch_id"])
    method = subject.choices.get("method")
    method = method if isinstance(method, Method) else METHODS["sg3"]
    yield f"Circuit {circuit['circuit']} runs {distance:,.0f} km{between}."
    yield (
        f"The prediction is for {signal['frequency_mhz']:g} MHz at "
        f"{_when(epoch, hour['hour_utc'], method.minute_past_hour)}."
    )
    if signal["field_strength_dbuv_m"] is None:
        reasons = dict.fromkeys(
            r["left_out_because"] for r in _all(subject, "mode_selection", **own)
        )
        yield f"No signal arrives, since every mode is {' or '.join(filter(None, reasons))}."
        return
    yield from _result(subject, signal)
    if _one(subject, "averaged_hours", **own):
        yield "The method averages the signal of this hour with those of the hours on either side."
    if distance > method.long_path_from_km:
        yield from _long_path(subject, signal, hour, method, distance <= method.modes_to_km)
    if modes := _modes(subject, signal):
        yield from _strongest_mode(subject, signal, modes)
    if noise := _one(subject, "noise", **own):
        yield f"The strongest noise is {_NOISES[max(_NOISES, key=noise.__getitem__)]}."
    yield from _interference(subject, signal)


def _result(subject: Subject, signal: Row) -> Iterator[str]:
    own = {"prediction_id": signal["prediction_id"]}
    field = f"The median field strength is {_db(signal['field_strength_dbuv_m'])} dB(µV/m)"
    snr = _one(subject, "snr", **own)
    yield f"{field}, and the S/N is {_db(snr['snr_db'])} dB." if snr else f"{field}."
    graded = _all(subject, "circuit_reliability", **own)
    for row in graded:
        grade = _one(subject, "grades", grade_id=row["grade_id"])
        name = "" if grade["grade"] == "default" else f" for grade {grade['grade']}"
        yield (
            f"With {grade['required_snr_db']:g} dB required{name}, the basic circuit reliability "
            f"(BCR) is {row['bcr_pct']:.0f} %."
        )


def _modes(subject: Subject, signal: Row) -> list[Row]:
    """Those that count, with all that is known of each, the strongest at the receiver first."""
    own = {"prediction_id": signal["prediction_id"]}
    modes = []
    for row in _all(subject, "mode_signals", **own):
        mode = {"mode_id": row["mode_id"]}
        for table in ("modes", "mode_mufs", "fixed_losses"):
            row = row | _one(subject, table, **mode)
        level = row["field_strength_dbuv_m"] + row["rx_gain_dbi"]
        modes.append(row | _one(subject, "mode_losses", **own, **mode) | {"level": level})
    return sorted(modes, key=lambda mode: -mode["level"])


def _strongest_mode(subject: Subject, signal: Row, modes: list[Row]) -> Iterator[str]:
    best = modes[0]
    share = 100 / sum(10 ** ((mode["level"] - best["level"]) / 10) for mode in modes)
    hops = f"{best['hops']} hop{'s' * (best['hops'] > 1)} off the {best['layer']} layer"
    yield (
        f"The strongest mode is {best['hops']}{best['layer']} ({hops}), which leaves at "
        f"{best['elevation_deg']:.1f}° and brings {share:.0f} % of the modes' power."
    )
    side = "above" if signal["frequency_mhz"] > best["basic_muf_mhz"] else "below"
    yield (
        f"The frequency is {side} that mode's maximum usable frequency (MUF) of "
        f"{best['basic_muf_mhz']:.1f} MHz."
    )
    losses = {c: -best[c] if c.endswith("dbi") else best[c] for c in _LOSSES}
    yield from _largest(losses, _LOSSES, "Beyond free space and the method's fixed loss")
    left_out: dict[str, list[str]] = {}
    for row in _all(
        subject, "mode_selection", prediction_id=signal["prediction_id"], counted=False
    ):
        mode = _one(subject, "modes", mode_id=row["mode_id"])
        left_out.setdefault(row["left_out_because"], []).append(f"{mode['hops']}{mode['layer']}")
    for reason, names in left_out.items():
        listed = " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))
        yield f"{listed} {'are' if names[1:] else 'is'} {reason}."


def _largest(losses: dict[str, float], causes: dict[str, str], opening: str) -> Iterator[str]:
    first, second = sorted(losses, key=lambda name: -losses[name])[:2]
    if losses[first] >= _NOTABLE_DB:
        then = f", and then to {causes[second]} ({_db(losses[second])} dB)"
        yield (
            f"{opening}, it loses most to {causes[first]} ({_db(losses[first])} dB)"
            f"{then * (losses[second] >= _NOTABLE_DB)}."
        )


def _long_path(
    subject: Subject, signal: Row, hour: Row, method: Method, blended: bool
) -> Iterator[str]:
    at = {name: hour[name] for name in ("path_id", "epoch_id", "hour_utc")}
    band = _one(subject, "reference_frequencies", **at)
    long = _one(subject, "long_path_signals", prediction_id=signal["prediction_id"])
    if not (band and long):
        return
    if blended:
        modes = signal["es_dbuv_m"]
        yield (
            f"From {method.long_path_from_km:,.0f} to {method.modes_to_km:,.0f} km the signal is a "
            f"blend of two models. The long-path model gives {_db(long['el_dbuv_m'])} dB(µV/m), "
            f"and the modes give {'nothing' if modes is None else _db(modes)}."
        )
    else:
        yield f"Beyond {method.modes_to_km:,.0f} km the long-path model gives the signal."
    frequency, low, high = signal["frequency_mhz"], band["fl_mhz"], band["fm_mhz"]
    if low >= high:
        yield (
            f"In the long-path model no frequency passes well: waves are absorbed up to "
            f"{low:.1f} MHz (fL), and are reflected only up to {high:.1f} MHz (fM)."
        )
        return
    limit = "lies within it"
    if not low <= frequency <= high:
        limit = "is absorbed below it" if frequency < low else "is too high to be reflected"
    yield (
        f"The long-path band is {low:.1f} to {high:.1f} MHz (fL to fM), and the frequency {limit}."
    )


def _interference(subject: Subject, signal: Row) -> Iterator[str]:
    own = {"prediction_id": signal["prediction_id"]}
    ratios = [
        row
        for row in _all(subject, "sir", **own)
        if row["sir_db"] is not None
        and row["situation_id"] == subject.row.get("situation_id", row["situation_id"])
    ]
    if ratios:
        worst = min(ratios, key=lambda row: row["sir_db"])
        overall = _one(subject, "overall_reliability", **own, situation_id=worst["situation_id"])
        at_worst = " at worst" * (len(ratios) > 1)
        yield f"The signal-to-interference ratio (S/I) is {_db(worst['sir_db'])} dB{at_worst}."
        if overall:
            yield f"That leaves an overall circuit reliability (OCR) of {overall['ocr_pct']:.0f} %."


def _lfmf(subject: Subject) -> Iterator[str]:
    row = subject.row
    yield f"Circuit {row['circuit']} runs {row['distance_km']:,.0f} km."
    yield f"The prediction is for {row['frequency_khz']:g} kHz at {_when(row, row['hour_utc'])}."
    if row["field_strength_dbuv_m"] is None:
        reason = row["out_of_range"] or "the Sun does not both set and rise on the path"
        yield f"The method gives no field strength for this hour: {reason.removesuffix('.')}."
        return
    yield (
        f"The median sky wave is {_db(row['field_strength_dbuv_m'])} dB(µV/m), by way of the "
        f"{row['reflecting_layer']} layer. Six hours after sunset it is "
        f"{_db(row['reference_field_strength_dbuv_m'])} dB(µV/m)."
    )
    terms = _one(subject, "lfmf_references", lfmf_night_id=row["lfmf_night_id"]) | row
    yield from _largest({c: terms[c] for c in _NIGHT_LOSSES}, _NIGHT_LOSSES, "Beyond its spreading")
