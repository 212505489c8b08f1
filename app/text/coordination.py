"""The results of coordination as tables for people: plain headings, names, and few digits."""

from typing import Any

import pandas as pd

CURVE_STEPS = 10


def suggestions(ranked: pd.DataFrame) -> pd.DataFrame:
    headings = {
        "channel_khz": "kHz",
        "current": "now",
        "bcr_pct": "reliability alone (%)",
        "ocr_pct": "with interference (%)",
        "harm_pct": "harm to others (%)",
        "score_pct": "score",
        "collisions_suffered": "collisions suffered",
        "collisions_caused": "collisions caused",
        "above_hpf_pct": "above the HPF (%)",
    }
    marked = ranked.round(1).assign(current=ranked["current"].map({True: "yes", False: ""}))
    return marked.rename(columns=headings)


def changed_rows(rows: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "row": rows["requirement"],
            "kHz": _from_to(rows, "channel_khz", "g"),
            "reliability alone (%)": _from_to(rows, "bcr_pct", ".1f"),
            "with interference (%)": _from_to(rows, "ocr_pct", ".1f"),
            "above the HPF (%)": _from_to(rows, "above_hpf_pct", ".0f"),
        }
    )


def changed_collisions(rows: pd.DataFrame) -> pd.DataFrame:
    def who(role: str) -> list[str]:
        stations = _stations(rows, f"{role}_")
        return [f"{n} {its}" for n, its in zip(rows[f"{role}_requirement"], stations, strict=True)]

    shown = {
        "collision": rows["change"],
        "harmed": who("wanted"),
        "on kHz": _from_to(rows, "wanted_frequency_khz", "g"),
        "by": who("interfering"),
        "from kHz": _from_to(rows, "interfering_frequency_khz", "g"),
        "point-minutes lost": _from_to(rows, "lost_point_minutes", ",.0f"),
    }
    epochs = rows[["year", "month", "r12"]]
    if len(epochs.drop_duplicates()) > 1:
        shown["month"] = [f"{y}-{m:02}, R12 {r12:g}" for y, m, r12 in epochs.itertuples(False)]
    return pd.DataFrame(shown)


def changes_in_a_line(rows: pd.DataFrame) -> str:
    counts = rows["change"].value_counts()
    more = (rows["lost_point_minutes_after"] - rows["lost_point_minutes_before"]).sum()
    told = ", ".join(f"{counts.get(f'{verb}s', 0):,} {verb}" for verb in ("end", "begin", "change"))
    trend = "more" if more > 0 else "fewer"
    return f"Collisions: {told}. In all, {abs(more):,.0f} {trend} point-minutes are lost."


def moves(rows: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "rows": rows["requirements"],
            "station": _stations(rows, ""),
            "UTC": rows["slots_utc"],
            "kHz": _from_to(rows, "channel_khz", "g"),
            "reliability alone (%)": _from_to(rows, "bcr_pct", ".1f"),
            "point-minutes saved": _whole(rows["saved_point_minutes"]),
        }
    )


def curve(rows: pd.DataFrame, lost_before: float) -> pd.DataFrame:
    """The loss after each tenth of the moves."""
    lost = {0: lost_before} | dict(zip(rows["moves"], rows["lost_point_minutes"], strict=True))
    counts, last = list(lost), len(lost) - 1
    kept = sorted({counts[round(last * step / CURVE_STEPS)] for step in range(CURVE_STEPS + 1)})
    left = pd.Series([lost[count] for count in kept])
    share = left / (max(left) or 1)
    return pd.DataFrame(
        {
            "moves": kept,
            "point-minutes lost": _whole(left),
            "ended (%)": (100 - 100 * share).round(1) * bool(max(left)),
            "left": ["█" * round(30 * its) for its in share],
        }
    )


def _whole(values: "pd.Series[Any]") -> "pd.Series[int]":
    return values.round().astype("int64")


def _stations(rows: pd.DataFrame, role: str) -> list[str]:
    broadcasters, sites = (
        rows[f"{role}{kind}_name"].fillna(rows[f"{role}{kind}"]).fillna("")
        for kind in ("broadcaster", "site")
    )
    return [", ".join(filter(None, names)) for names in zip(broadcasters, sites, strict=True)]


def _from_to(rows: pd.DataFrame, name: str, form: str) -> list[str]:
    """Each value before and after, or once if they read alike."""
    pairs = zip(rows[f"{name}_before"], rows[f"{name}_after"], strict=True)
    texts = (["none" if pd.isna(value) else format(value, form) for value in its] for its in pairs)
    return [" to ".join(dict.fromkeys(both)) for both in texts]
