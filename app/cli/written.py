"""Options as they are written on the command line, turned into what a study holds."""

from skywave.schemas.errors import InputError


def antenna_keys(written: str | None, flag: str) -> object:
    """Keys in braces are as in a study."""
    if not written or not written.lstrip().startswith("{"):
        return written
    import yaml

    try:
        return yaml.load(written, yaml.BaseLoader)
    except yaml.YAMLError:
        raise InputError(f"{flag}: write its keys like '{{type: dipole, height_m: 9}}'.") from None


def numbers(flags: list[str], flag: str, example: str) -> list[float]:
    try:
        return [float(value) for one in flags for value in one.split(",")]
    except ValueError:
        raise InputError(f"{flag}: give numbers with commas between, such as {example}.") from None
