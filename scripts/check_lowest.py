"""Runs the example and a few tests with the lowest release of each library that skywave allows.

They are installed over this environment, from which all else is borrowed, since that takes seconds
and not minutes. Any arguments go to pytest, in place of the few tests.
"""

import os
import subprocess
import sys
import sysconfig
import tempfile
import tomllib
import venv
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parent.parent

TESTS = ("tests/app/api/test_export.py", "tests/app/api/test_notebooks.py")
COMMANDS = (
    ("run", "--direct"),
    ("verify",),
    ("sql", "from predictions limit 3"),
    ("report",),
)


def lowest_releases() -> list[str]:
    project = tomllib.loads((REPOSITORY / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return [needed.partition(",")[0].replace(">=", "==") for needed in project["dependencies"]]


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        paths = sysconfig.get_paths("venv", {"base": f"{name}/env"})
        python = Path(paths["scripts"], "python")
        venv.create(f"{name}/env")
        borrowed = [folder for folder in sys.path[1:] if not folder.startswith(sys.base_prefix)]
        Path(paths["purelib"], "borrowed.pth").write_text("\n".join(borrowed), encoding="utf-8")
        own = {k: v for k, v in os.environ.items() if not k.startswith(("SKYWAVE_", "PREFECT_"))}
        own |= {"XDG_CACHE_HOME": f"{name}/cache", "PYTHONDONTWRITEBYTECODE": ""}

        install = ("-m", "pip", "install", "--quiet", "--no-compile", "--no-warn-conflicts")
        subprocess.run([python, *install, *lowest_releases()], env=own, check=True)
        for command in COMMANDS:
            done = subprocess.run(
                [python, "-m", "skywave", *command],
                cwd=name,
                env=own,
                capture_output=True,
                text=True,
            )
            if done.returncode or done.stderr.strip():  # A library's warning is a fault too.
                sys.exit(f"skywave {command[0]}:\n{done.stdout}{done.stderr}")
        tests = sys.argv[1:] or TESTS
        pytest = ("-m", "pytest", "--quiet", "-p", "no:cacheprovider")
        sys.exit(subprocess.run([python, *pytest, *tests], cwd=REPOSITORY, env=own).returncode)


if __name__ == "__main__":
    main()
