"""Writing a study to start from: the template, or what another program's input amounts to."""

import os
from pathlib import Path

from skywave.schemas.errors import InputError

_TEMPLATE = Path(__file__).parents[1] / "template.yaml"


def init(file: str | os.PathLike[str] = "study.yaml") -> Path:
    """Write a commented study to start from, as `skywave init` does."""
    _write_new(Path(file), _TEMPLATE.read_text(encoding="utf-8"))
    return Path(file)


def convert(
    input: str | os.PathLike[str],
    output: str | os.PathLike[str] | None = None,
    *,
    encoding: str | None = None,
) -> str:
    """The study that a list or another program's input amounts to, as `skywave convert` gives it.

    It is also written to `output`, if that is given.
    """
    from skywave.formats.convert import study_text  # `init` needs none of what this imports.

    text = study_text(Path(input), Path(output).parent if output else Path(), encoding)
    if output:
        _write_new(Path(output), text)
    return text


def _write_new(file: Path, text: str) -> None:
    try:
        with file.open("x", encoding="utf-8") as opened:
            opened.write(text)
    except FileExistsError:
        raise InputError(f"{file} exists, and is left as it is. Give another name.") from None
    except OSError as error:
        raise InputError(f"{file} cannot be written: {error.strerror}. Check its folder.") from None
