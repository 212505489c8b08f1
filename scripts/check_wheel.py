"""Builds the wheel from the committed files, installs it elsewhere, and runs the example with it.

With --clean it installs from the repository's git URL into a new environment, dependencies and all.
Otherwise the dependencies are borrowed from this environment, which takes seconds and not minutes.
"""

import argparse
import os
import subprocess
import sys
import sysconfig
import tempfile
import venv
from pathlib import Path
from zipfile import ZipFile

REPOSITORY = Path(__file__).resolve().parent.parent
FOLDERS = ("app", "catalog", "flows", "schemas", "transforms", "warehouse")


def call(*command: object, cwd: Path) -> str:
    own = {name: value for name, value in os.environ.items() if name != "SKYWAVE_WAREHOUSE"}
    arguments = list(map(str, command))
    return subprocess.run(
        arguments, cwd=cwd, env=own, check=True, stdout=subprocess.PIPE, text=True
    ).stdout


def built_wheel(scratch: Path) -> Path:
    """It must hold every file of the six folders."""
    pip = (sys.executable, "-m", "pip", "--quiet", "wheel", "--no-deps", "--no-build-isolation")
    call(*pip, f"git+{REPOSITORY.as_uri()}", cwd=scratch)
    [wheel] = scratch.glob("skywave-*.whl")
    committed = call(
        "git", "ls-tree", "-r", "--name-only", "HEAD", *FOLDERS, cwd=REPOSITORY
    ).split()
    with ZipFile(wheel) as opened:
        missing = {f"skywave/{name.removeprefix('app/')}" for name in committed} - set(
            opened.namelist()
        )
    if missing:
        sys.exit(f"The wheel lacks {sorted(missing)}. Add their kind to package-data.")
    return wheel


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clean", action="store_true")
    clean = parser.parse_args().clean
    with tempfile.TemporaryDirectory() as name:
        scratch, paths = Path(name), sysconfig.get_paths("venv", {"base": f"{name}/env"})
        wheel, scripts = built_wheel(scratch), Path(paths["scripts"])
        venv.create(scratch / "env")
        install = (sys.executable, "-m", "pip", "--quiet", "--python", scratch / "env", "install")
        if clean:
            call(*install, f"git+{REPOSITORY.as_uri()}", cwd=scratch)
        else:
            call(*install, "--no-deps", wheel, cwd=scratch)
            borrowed = [folder for folder in sys.path if folder.endswith("site-packages")]
            Path(paths["purelib"], "borrowed.pth").write_text("\n".join(borrowed), encoding="utf-8")
        print(call(scripts / "skywave", "run", *([] if clean else ["--direct"]), cwd=scratch))
        print(call(scripts / "skywave", "report", "--output", "report.html", cwd=scratch))
        if "<title>example" not in (scratch / "report.html").read_text(encoding="utf-8"):
            sys.exit("The report is not the example's.")


if __name__ == "__main__":
    main()
