"""Files of one name in different folders give studies of one name."""

from skywave.warehouse.store import Warehouse

LIST = "Tx lat,Tx lon,Rx lat,Rx lon,Month,R12,Frequency (MHz),Hours\n51,0,42,{},2027-01,70,9,12\n"


def test_a_run_hidden_by_another_folders_file_is_announced_and_never_pruned_unasked(cli, tmp_path):
    def run(client, lon):
        (file := tmp_path / client / "circuits.csv").parent.mkdir(exist_ok=True)
        file.write_text(LIST.format(lon))
        return cli("run", file, "--direct", "--warehouse", tmp_path / "w")

    assert run("a", 12).stderr == ""
    assert "came from another file of the same name" in run("b", 13).stderr
    assert run("b", 14).stderr == ""
    first, _, last = (one.run_id for one in Warehouse.at(tmp_path / "w").runs())
    done = cli("prune", "--superseded", "--warehouse", tmp_path / "w")
    assert f"Run {first} stays" in done.stderr
    assert [one.run_id for one in Warehouse.at(tmp_path / "w").runs()] == [first, last]
