import sys


def test_the_shell_completes_options(cli, monkeypatch):
    # As when it is started by its script, from which Typer takes the program's name.
    monkeypatch.setattr(sys.modules["__main__"], "__package__", None, raising=False)
    monkeypatch.setenv("_SKYWAVE_COMPLETE", "complete_bash")
    monkeypatch.setenv("COMP_WORDS", "skywave run --me")
    monkeypatch.setenv("COMP_CWORD", "2")
    assert cli().stdout.split() == ["--method"]
