"""`retune` and `suggest`, held to whole runs of the schedules that they lead to."""

import itertools
import json

import pytest
from cases import CASES
from helpers import view_of
from schedules import EXAMPLE, row, schedule_study

import skywave
from skywave.api.retune import retune
from skywave.api.suggest import suggest
from skywave.flows.planning.coordination import retuning

pytestmark = pytest.mark.filterwarnings("ignore::skywave.InputWarning")

CHANNELS = (6095, 6100, 6105, 6110)
# So many rows on so few channels cannot all be clear. Rows 4 and 5 are one transmission.
CROWD = {
    1: {"kw": 250, "stop": "2000", "zones": "1,2"},
    2: {"site": "EAS", "azimuth": 300, "start": "1830", "stop": "2100", "broadcaster": "TWO"},
    3: {"site": "SOU", "azimuth": 45, "days": "23456", "broadcaster": "TRE", "modulation": "N"},
    4: {"site": "SOU", "azimuth": 70, "zones": "2", "kw": 50, "broadcaster": "FOR"},
    5: {"site": "SOU", "azimuth": 70, "start": "1900", "stop": "1945", "broadcaster": "FOR"},
}
SETTINGS = {"bands_khz": [[6090, 6115]], "drm": {"required_sir_db": 8}}
LOSS = "select coalesce(sum(lost_point_minutes), 0) as lost from collisions"


def run(study, folder):
    skywave.run(study, warehouse=folder, direct=True)
    return folder


def sql(warehouse, query):
    with skywave.open(warehouse) as catalog:
        return catalog.sql(query)


def channels_in(file):
    return [int(line[:5]) for line in file.read_text().splitlines()]


@pytest.fixture(scope="module")
def crowd(tmp_path_factory):
    folder = tmp_path_factory.mktemp("crowd")
    rows = [row(number, **fields) for number, fields in CROWD.items()]
    return run(schedule_study(folder, *rows, **SETTINGS), folder / "warehouse")


@pytest.fixture(scope="module")
def loss_on(tmp_path_factory):
    """The loss of the crowd on any channels, from a run that has every row on every channel."""
    rows = [row(10 * khz + n, khz=khz, **its) for khz in CHANNELS for n, its in CROWD.items()]
    study = schedule_study(tmp_path_factory.mktemp("all"), *rows, **SETTINGS)
    pairs = view_of(study, "collisions").set_index(
        ["wanted_requirement", "interfering_requirement"]
    )
    lost = pairs["lost_point_minutes"].to_dict()

    def total(channels):
        numbers = [10 * khz + n for n, khz in zip(CROWD, channels, strict=True)]
        return sum(lost.get(pair, 0) for pair in itertools.permutations(numbers, 2))

    return total


def choices(moves, count_rows=False):
    for channels in itertools.product(CHANNELS, repeat=4):
        by_row = (*channels, channels[3])
        if sum(khz != 6100 for khz in (by_row if count_rows else channels)) <= moves:
            yield by_row


@pytest.mark.parametrize(("moves", "count_rows"), [(1, False), (2, False), (2, True), (4, False)])
def test_it_finds_what_brute_force_finds(crowd, loss_on, tmp_path, moves, count_rows):
    file = tmp_path / "new.txt"
    found = retune(moves, file, warehouse=crowd, bcr_tolerance_pct=100, count_rows=count_rows)
    allowed = list(choices(moves, count_rows))
    least = min(map(loss_on, allowed))
    assert tuple(channels_in(file)) in allowed and found.proven
    assert 0 < least == pytest.approx(loss_on(channels_in(file)))
    assert found.lost_after == pytest.approx(least, rel=1e-4)


def test_the_curve_is_the_loss_after_each_move(crowd, loss_on, tmp_path):
    found = retune(3, tmp_path / "new.txt", warehouse=crowd, bcr_tolerance_pct=100)
    channels = dict.fromkeys(CROWD, 6100)
    assert found.lost_before == pytest.approx(loss_on(channels.values()))
    assert found.moves.moves.tolist() == [1, 2, 3]
    for move in found.moves.itertuples():
        channels |= dict.fromkeys(map(int, move.requirements.split()), int(move.channel_khz_after))
        assert move.lost_point_minutes == pytest.approx(loss_on(channels.values()), rel=1e-4)


def test_a_party_moves_only_its_own_rows(cli, crowd, loss_on, tmp_path):
    options = ("--broadcaster", "for", "--bcr-tolerance", 100, "--format", "json")
    done = cli("retune", "--moves", 3, "-o", tmp_path / "new.txt", *options, "--warehouse", crowd)
    [move] = json.loads(done.stdout)
    best = min(CHANNELS, key=lambda khz: loss_on([6100, 6100, 6100, khz, khz]))
    assert (move["requirements"], move["channel_khz_after"]) == ("4 5", best)
    assert channels_in(tmp_path / "new.txt") == [6100, 6100, 6100, best, best]


def test_a_large_season_is_estimated_first_and_still_told_exactly(tmp_path, monkeypatch):
    monkeypatch.setattr(retuning, "MOST_EXACT_OFFERS", 0)
    rows = [row(number, **fields) for number, fields in CROWD.items()]
    rows += [row(6, khz=5903, site="EAS", azimuth=300), row(7, khz=6, broadcaster="SEV")]
    study = schedule_study(tmp_path, *rows, months=["2026-11", "2027-01"])
    warehouse, stages = run(study, tmp_path / "warehouse"), set()
    means = "select weighted_avg(bcr_pct, minutes) from requirement_points where requirement < 7"
    before = sql(warehouse, f"{means} group by requirement order by requirement").to_numpy()
    found = retune(2, tmp_path / "a.txt", warehouse=warehouse, progress=lambda s, *_: stages.add(s))
    retune(2, tmp_path / "b.txt", warehouse=warehouse)
    assert (tmp_path / "a.txt").read_bytes() == (tmp_path / "b.txt").read_bytes()
    assert "Estimating interference" in stages and not found.proven
    assert 5900 < channels_in(tmp_path / "a.txt")[6] < 6200

    study["schedule"]["requirements"] = tmp_path / "a.txt"
    lost = sql(run(study, warehouse), LOSS).lost[0]
    assert found.lost_before / 2 > lost == pytest.approx(found.lost_after, rel=1e-4)
    after = sql(warehouse, f"{means} group by requirement order by requirement").to_numpy()
    assert (after >= before - 0.5).all()


def test_coverage_is_not_traded_for_an_end_to_collisions(tmp_path):
    """At night 21 MHz reaches nobody, so nothing is lost there."""
    rows = [row(1), row(2, site="EAS", azimuth=300)]
    warehouse = run(schedule_study(tmp_path, *rows, bands_khz=[[21450, 21850]]), tmp_path / "w")
    found = retune(2, tmp_path / "new.txt", warehouse=warehouse)
    assert found.moves.empty and found.lost_after == found.lost_before > 0
    assert (tmp_path / "new.txt").read_bytes() == (tmp_path / "requirements.txt").read_bytes()
    assert suggest(1, warehouse=warehouse).channel_khz.tolist() == [6100]


def test_no_channel_is_above_the_hpf_however_reliable_it_seems(tmp_path):
    """With so low a required S/N, the floor that Lm's cap leaves is enough on any band."""
    (tmp_path / "point.txt").write_text(" 1NW49N  3E1   1\n")
    rows = [row(1), row(2, site="EAS", azimuth=300), row(3, khz=26)]
    settings = {"test_points": tmp_path / "point.txt", "required_snr_db": -60}
    bands = [[5900, 5915], [25670, 26100]]
    warehouse = run(schedule_study(tmp_path, *rows, **settings, bands_khz=bands), tmp_path / "w")
    hpfs = sql(warehouse, "select hpf_mhz from operational_mufs").hpf_mhz
    assert hpfs.between(6.2, 25).all()
    tried = suggest(1, warehouse=warehouse, candidates=1000)
    assert sorted(tried.channel_khz) == [5905, 5910, 6100]
    found = retune(2, tmp_path / "new.txt", warehouse=warehouse, bcr_tolerance_pct=100)
    assert found.moves.channel_khz_after.max() < 6000 and found.unplaced == (3,)
    with pytest.raises(skywave.InputError, match="above the highest probable frequency"):
        suggest(3, warehouse=warehouse)


def test_a_row_that_asks_for_a_band_gets_a_clear_channel_in_it(cli, tmp_path):
    warehouse = run(CASES / "band_row" / "study.yaml", tmp_path / "warehouse")
    tried = suggest(2, warehouse=warehouse)
    assert tried.channel_khz.between(15105, 15795).all() and not tried.current.any()
    assert tried.collisions_suffered[0] == tried.collisions_caused[0] == 0
    assert "collisions suffered" in cli("suggest", 2, "--warehouse", warehouse).stdout

    found = retune(0, tmp_path / "new.txt", warehouse=warehouse)
    [khz] = found.moves.channel_khz_after
    assert 15100 < khz < 15800 and abs(khz - 15300) > 5 and found.lost_after == 0
    assert (tmp_path / "new.txt").read_text().splitlines()[1].startswith(f"{khz:g} 1200 1300")


def test_an_antenna_keeps_to_its_band_or_near_its_design_frequency(tmp_path):
    noon = {"start": "1200", "stop": "1300", "design": 15000, "zones": "2"}
    warehouse = run(schedule_study(tmp_path, row(1, **noon)), tmp_path / "warehouse")
    channels = suggest(1, warehouse=warehouse, candidates=1000).channel_khz
    assert (channels.between(5905, 6195) | channels.between(10_000, 22_500)).all()
    assert channels.min() == 5905 and channels.max() > 11_600


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["-o", EXAMPLE / "requirements.txt"], "exists already"),
        (["-o", "new.ods"], "cannot be written in this form"),
        (["-o", "new.txt", "--broadcaster", "TWOO"], "Did you mean 'TWO'"),
        (["-o", "new.txt", "--bcr-tolerance", -1], "0 to 100"),
    ],
)
def test_bad_requests_are_refused(cli, crowd, tmp_path, monkeypatch, options, message):
    monkeypatch.chdir(tmp_path)
    done = cli("retune", "--moves", 1, *options, "--warehouse", crowd)
    assert done.returncode == 2 and message in done.stderr and not list(tmp_path.iterdir())
