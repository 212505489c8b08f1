"""Measures skywave's speed, memory and size. `make benchmark` runs it all, on an idle machine."""

import argparse
import platform
import shutil
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import duckdb
from measure import Measured, prefect_server, skywave
from studies import SEASON, WORLD, changed_world, earlier_season, sparse_list, world_keys
from yardsticks import dvoacap_rate, seconds_by_step, seconds_in_new_python

from skywave import predict
from skywave import run as run_study
from skywave.catalog.database.meta import prediction_count
from skywave.flows.planning import plan
from skywave.flows.workers.children import worker_count
from skywave.formats.studies import EXAMPLE, load_study
from skywave.warehouse.store import Warehouse

REPEATS = 3
PAIRS = 9  # Of a short job and its yardstick, since one second may be twice as slow as the next.
FIRST_ROWS = "from predictions limit 10"
ONE_CIRCUIT = "from predictions where circuit = 'world:40,12'"
AGGREGATE = """
    select frequency_mhz, avg(bcr_pct), avg(snr_db), max(basic_muf_mhz)
    from predictions group by all
"""


def show(what: str, figures: str) -> None:
    print(f"{what:<44}{figures}", flush=True)


def run(study: Path, folder: Path, *flags: str, fresh: bool = True, **environment: str) -> Measured:
    if fresh:
        shutil.rmtree(folder, ignore_errors=True)
    return skywave("run", study, "--warehouse", folder, *flags, **environment)


def median(measure: Callable[[], Measured]) -> Measured:
    return sorted((measure() for _ in range(REPEATS)), key=lambda run: run.seconds)[REPEATS // 2]


def show_run(what: str, measured: Measured, folder: Path, against: Measured | None = None) -> float:
    """Gives the predictions a second."""
    manifest = Warehouse.at(folder).runs()[-1]
    count, size = prediction_count(manifest), sum(part.bytes for part in manifest.parts)
    show(
        what,
        f"{measured.seconds:6.1f} s {measured.peak_mb:6.0f} MB {count:>11,} predictions, "
        f"{count / measured.seconds:,.0f} a second, {size / count:.0f} bytes each",
    )
    if against:
        more, times = measured.seconds - against.seconds, measured.seconds / against.seconds
        memory = measured.peak_mb / against.peak_mb
        show(
            "  against direct", f"{more:+6.1f} s, {times:.2f} × the time, {memory:.2f} × the memory"
        )
    return count / measured.seconds


def show_ratio(what: str, seconds: float, yardstick: float, its_name: str) -> None:
    show(what, f"{seconds:6.2f} s, {seconds / yardstick:.2f} × {its_name} ({yardstick:.2f} s)")


def show_pairs(what: str, its_yardstick: str, pair: Callable[[], tuple[float, float]]) -> None:
    """`pair` measures a job and then its yardstick."""
    pairs = [pair() for _ in range(PAIRS)]
    seconds, ratios = sorted(job for job, _ in pairs), sorted(job / other for job, other in pairs)
    show(what, f"{seconds[PAIRS // 2]:6.2f} s, from {seconds[0]:.2f} to {seconds[-1]:.2f}")
    show(
        f"  against {its_yardstick}",
        f"{ratios[PAIRS // 2]:6.2f} ×, from {ratios[0]:.2f} to {ratios[-1]:.2f}",
    )


def show_rate(rate: float) -> float:
    """Runs dvoacap at once, since a shared machine's speed drifts, and gives the ratio."""
    yardstick = dvoacap_rate()
    show(
        "  dvoacap, one core", f"{yardstick:6.0f} a second, so skywave is {rate / yardstick:.1f} ×"
    )
    return rate / yardstick


def show_diff(what: str, folder: Path, one_run: Measured) -> None:
    found = skywave("diff", "previous", "latest", "--warehouse", folder)
    show_ratio(what, found.seconds, one_run.seconds, "one run")
    show("  memory and temporary disk", f"{found.peak_mb:6.0f} MB, {found.temporary_mb:.0f} MB")


def query_seconds(folder: Path, query: str) -> float:
    def once() -> float:
        started = time.perf_counter()
        with duckdb.connect(folder / "catalog.duckdb", read_only=True) as connection:
            connection.sql(query).fetchall()
        return time.perf_counter() - started

    return statistics.median(once() for _ in range(REPEATS))


def world(scratch: Path) -> None:
    folder, ratios = scratch / "world", []
    for _ in range(REPEATS):
        direct = run(WORLD, folder, "--direct")
        ratios.append(show_rate(show_run("world, direct", direct, folder)))
    show("world over dvoacap, median", f"{statistics.median(ratios):6.0f} ×")
    show("one circuit's rows", f"{query_seconds(folder, ONE_CIRCUIT):6.2f} s")
    show("an aggregate of all predictions", f"{query_seconds(folder, AGGREGATE):6.2f} s")
    circuit = ("--circuit", "world:40,12", "--hour", 12, "--frequency", 11.8, "--warehouse", folder)
    show("explain", f"{median(lambda: skywave('explain', *circuit)).seconds:6.2f} s")
    show("verify", f"{skywave('verify', '--warehouse', folder).seconds:6.1f} s")
    stricter = changed_world(scratch / "stricter.json", required_snr_db=30)
    show_run(
        "world again, a new required S/N",
        run(stricter, folder, "--direct", fresh=False),
        folder,
        direct,
    )
    show_run(
        "world again, unchanged", run(stricter, folder, "--direct", fresh=False), folder, direct
    )
    results = changed_world(scratch / "results.json", store="results")
    show_run("world, results only", run(results, folder, "--direct"), folder, direct)
    show("  explain", f"{median(lambda: skywave('explain', *circuit)).seconds:6.2f} s")


def steps(scratch: Path) -> None:
    studies = {"the world": WORLD, "the list": sparse_list(scratch / "sparse.csv")}
    for what, study in (studies | ({"the season": SEASON} if SEASON.is_file() else {})).items():
        started = time.perf_counter()
        planned = plan(load_study(study).study)
        show(f"reading and planning {what}", f"{time.perf_counter() - started:6.2f} s")
        spent = seconds_by_step(planned, scratch / "steps")
        show(f"one core's seconds on {what}", "  make  validate  store")
        totals = [sum(column) for column in zip(*spent.values(), strict=True)]
        slowest = sorted(spent.items(), key=lambda step: -sum(step[1]))[:8]
        for name, times in [*slowest, ("all", totals)]:
            show(f"  {name}", "{:6.2f}    {:6.2f} {:6.2f}".format(*times))
        show("the floor: only storing, on all cores", f"{totals[2] / worker_count():6.1f} s")


def reuse(scratch: Path) -> None:
    """Inside one process, and so without Python's start-up, which no reuse can save."""
    folder = scratch / "world"

    def seconds(required_snr_db: float) -> float:
        study, started = world_keys() | {"required_snr_db": required_snr_db}, time.perf_counter()
        run_study(study, warehouse=folder, direct=True)
        return time.perf_counter() - started

    for _ in range(REPEATS):
        shutil.rmtree(folder, ignore_errors=True)
        first, again = seconds(20), seconds(30)
        show(
            "skywave.run, then with a new required S/N",
            f"{first:6.1f} s, {again:.1f} s: {again / first:.2f} ×",
        )


def prefect(scratch: Path) -> None:
    """Each run follows a direct one, since a shared machine's speed drifts."""
    folder, home = scratch / "world", scratch / "prefect"
    with prefect_server(home) as url:
        for _ in range(REPEATS):
            direct = run(WORLD, folder, "--direct")
            served = run(WORLD, folder, PREFECT_API_URL=url, PREFECT_HOME=str(home))
            show_run("world, on a running Prefect server", served, folder, direct)
    own = {"SKYWAVE_PREFECT_HOME": str(scratch / "embedded")}
    first = run(EXAMPLE, scratch / "example", fresh=True, **own)
    show("the example, as embedded Prefect's first use", f"{first.seconds:6.2f} s")

    def added_and_import() -> tuple[float, float]:
        alone = run(EXAMPLE, scratch / "example", "--direct")
        added = run(EXAMPLE, scratch / "example", fresh=True, **own).seconds - alone.seconds
        return added, seconds_in_new_python("from prefect import flow, task")

    show_pairs("what it adds later", "importing it", added_and_import)
    direct = run(WORLD, folder, "--direct")
    show_run("world, on the embedded one", run(WORLD, folder, fresh=True, **own), folder, direct)


def scale(scratch: Path) -> None:
    folder = scratch / "world"
    direct = run(WORLD, folder, "--direct")
    finer = changed_world(scratch / "finer.json", lon_step_deg=0.2)
    show_run("ten times the world", run(finer, folder, "--direct"), folder, direct)


def months(scratch: Path) -> None:
    folder = scratch / "months"
    for month in range(1, 13):
        run(WORLD, folder, "--direct", "--month", f"2027-{month:02}", fresh=False)
    show(
        "one circuit's rows in twelve monthly runs", f"{query_seconds(folder, ONE_CIRCUIT):6.2f} s"
    )


def first_rows(scratch: Path) -> None:
    run(WORLD, scratch / "world", "--direct")
    run(EXAMPLE, scratch / "example", "--direct")

    def seconds(name: str) -> float:
        return skywave("sql", FIRST_ROWS, "--warehouse", scratch / name).seconds

    show_pairs(
        "ten rows of the world's predictions",
        "the example's",
        lambda: (seconds("world"), seconds("example")),
    )


def sparse(scratch: Path) -> None:
    folder, listed = scratch / "sparse", sparse_list(scratch / "sparse.csv")
    for _ in range(REPEATS):
        show_rate(show_run("100,000 unrelated circuits", run(listed, folder, "--direct"), folder))


def season(scratch: Path) -> None:
    if not SEASON.is_file():
        show("the season", "skipped: it needs HFCC's files and ../shared/studies/season.yaml")
        return
    folder, earlier = scratch / "season", earlier_season(scratch / "earlier.json")
    for _ in range(REPEATS):
        yardstick, july = run(WORLD, scratch / "world", "--direct"), run(SEASON, folder, "--direct")
        show_run("the season", july, folder)
        show_ratio("  against the world", july.seconds, yardstick.seconds, "the world's")
        run(earlier, folder, "--direct", fresh=False)
        show_diff("diff of two issues", folder, july)


def diff(scratch: Path) -> None:
    """With another R12 every prediction moves, so no part of the runs can be passed over."""
    diff_of_maps(scratch, "half the world", 4)
    diff_of_maps(scratch, "the world", 2)
    diff_of_maps(scratch, "ten times the world", 0.2)  # The two runs take 9 GB of disk.


def diff_of_maps(scratch: Path, what: str, lon_step_deg: float) -> None:
    folder = scratch / "diff"
    first = run(changed_world(scratch / "one.json", lon_step_deg), folder, "--direct")
    other = changed_world(scratch / "other.json", lon_step_deg, r12=100)
    run(other, folder, "--direct", fresh=False)
    show_diff(f"diff of {what} at two R12s", folder, first)


def start(scratch: Path) -> None:
    circuit = ("--from", "52.3,-2.7", "--to", "45.4,-75.7", "--month", "2027-01", "--r12", 70)
    show("skywave --help", f"{median(lambda: skywave('--help')).seconds:6.2f} s")
    importing = "import pandas, duckdb"
    show_pairs(
        "skywave predict",
        "importing pandas and duckdb",
        lambda: (skywave("predict", *circuit).seconds, seconds_in_new_python(importing)),
    )


def small(scratch: Path) -> None:
    """One circuit's day, in a process that has already predicted another."""
    keys = world_keys()
    asked = {"month": keys["months"], **{key: keys[key] for key in ("r12", "frequencies_mhz")}}

    def rate(rx_lon: float) -> float:
        started = time.perf_counter()
        count = len(predict((52.3, -2.7), (45.4, rx_lon), **asked))
        return count / (time.perf_counter() - started)

    rate(-75.7)
    for _ in range(REPEATS):
        found = statistics.median(rate(rx_lon) for rx_lon in range(-80, -71))
        show("skywave.predict, 240 predictions", f"{240 / found:6.3f} s, {found:,.0f} a second")
        show_rate(found)


def main() -> None:
    runs = (world, reuse, steps, prefect, scale, months, sparse, season)
    parts = {part.__name__: part for part in (*runs, first_rows, diff, start, small)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; all by default")
    chosen = parser.parse_args().parts or list(parts)
    if unknown := set(chosen) - set(parts):
        parser.error(f"there is no part {unknown.pop()}")
    print(f"{platform.platform()}, {worker_count()} cores, Python {sys.version.split()[0]}")
    for name in chosen:
        with tempfile.TemporaryDirectory() as scratch:
            parts[name](Path(scratch))


if __name__ == "__main__":
    main()
