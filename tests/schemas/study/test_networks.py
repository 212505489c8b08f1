"""The routes that a study's networks get, and what is refused."""

from itertools import pairwise, permutations

import pytest

from skywave.formats.studies import load_study
from skywave.schemas.errors import InputError, InputWarning


def study_of(network, links=("sa", "sb", "ab", "ba", "at", "bt", "ts"), **changes_to_at):
    """A link is named for its two stations. Traffic goes from s to t."""
    stations = sorted({station for link in links for station in link})
    circuits = {"".join(link): {"from": link[0], "to": link[1]} for link in links}
    circuits.get("at", {}).update(changes_to_at)
    return {
        "name": "relay",
        "months": 1,
        "r12": 50,
        "frequencies_mhz": 7,
        "stations": {name: {"lat": 40, "lon": n / 10} for n, name in enumerate(stations)},
        "circuits": circuits,
        "networks": {"net": {"from": "s", "to": "t", **network}},
    }


def routes_of(*arguments, **changes):
    study = load_study(study_of(*arguments, **changes)).study
    return [" ".join(route) for route in study.network_routes["net"]]


def test_all_circuits_are_links_unless_some_are_named():
    assert routes_of({}) == ["sa at", "sb bt", "sa ab bt", "sb ba at"]
    assert routes_of({"links": ["bt", "ab", "sa"]}) == ["sa ab bt"]
    assert routes_of({"from": "t", "to": "a"}) == ["ts sa", "ts sb ba"]


def test_listed_routes_are_kept_in_their_order():
    assert routes_of({"routes": [["sa", "ab", "bt"], ["sa", "at"]]}) == ["sa ab bt", "sa at"]


def test_a_named_link_on_no_route_is_pointed_out():
    with pytest.warns(InputWarning, match="do not count: ts"):
        assert routes_of({"links": ["sa", "at", "ts"]}) == ["sa at"]


def test_a_stored_study_reads_back():
    study = load_study(study_of({"routes": [["sa", "at"]]})).study
    assert load_study(study.as_json()).study.network_routes == {"net": (("sa", "at"),)}


@pytest.mark.parametrize(
    ("network", "message"),
    [
        ({"links": ["sa", "att"]}, "links > item 2: 'att' is not among the circuits. Did you mean"),
        ({"links": ["sa", "at", "sa"]}, "links > item 3: 'sa' is listed twice"),
        ({"links": ["sa", "ts"]}, "networks > .*No route leads from 's' to 't'"),
        ({"links": []}, "links: The list is empty"),
        ({"to": "z"}, "to: No circuit starts or ends at 'z'"),
        ({"to": "s"}, "to: The network ends where it starts"),
        ({"links": ["sa"], "routes": [["sa", "at"]]}, "routes: links is given too"),
        ({"routes": [["sa", "zz"]]}, "item 1 > item 2: 'zz' is not among the circuits"),
        ({"routes": [["sa", "bt"]]}, "item 2: 'bt' starts at 'b', but the route stands at 'a'"),
        ({"routes": [["sa", "ab"]]}, "routes > item 1: The route ends at 'b'"),
        ({"routes": [["sa", "ab", "ba", "at"]]}, "item 3: 'ba' leads back to 'a'"),
        ({"routes": [["sa", "at"], ["sa", "at"]]}, "item 2: This route is listed twice"),
    ],
)
def test_bad_networks(network, message):
    with pytest.raises(InputError, match=message):
        routes_of(network)


def test_two_networks_of_one_name():
    study = study_of({}) | {"networks": [{"name": "net", "from": "s", "to": "t"}] * 2}
    with pytest.raises(InputError, match="item 2 > name: Give each network a name of its own"):
        load_study(study)


@pytest.mark.parametrize(
    ("key", "value"),
    [("months", 2), ("r12", 51), ("hours_utc", 3), ("grades", {"data": {"required_snr_db": 10}})],
)
def test_links_must_be_predicted_alike(key, value):
    with pytest.raises(InputError, match=f"'sa' and 'at' differ in {key}"):
        routes_of({}, **{key: value})


def test_links_may_differ_in_frequencies_and_required_snr():
    assert len(routes_of({}, frequencies_mhz=[5, 9], required_snr_db=30)) == 4


def chain(link_count):
    return list(pairwise(["s", *(f"r{number}" for number in range(1, link_count)), "t"]))


def test_up_to_24_links_may_lie_on_routes():
    assert len(routes_of({}, chain(24))) == 1
    assert len(routes_of({}, list(permutations("stabcd", 2)))) == 1 + 4 + 12 + 24 + 24


@pytest.mark.parametrize(
    ("network", "links"),
    [
        ({}, chain(25)),
        ({"routes": [["".join(link) for link in chain(25)]]}, chain(25)),
        ({}, list(permutations("stabcdefghijklmnop", 2))),
    ],
)
def test_more_are_refused(network, links):
    with pytest.raises(InputError, match=r"networks > .*More than 24 links"):
        routes_of(network, links)


def test_a_vast_dead_end_is_not_searched():
    assert routes_of({}, ["st", "sa", *permutations("abcdefghijklmnop", 2)]) == ["st"]
